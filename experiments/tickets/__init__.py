"""Tickets of several Banking77 messages, labelled only with the most urgent team."""
