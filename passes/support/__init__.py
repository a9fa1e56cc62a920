"""What passes share: the pattern driver, builders and analyses. Nothing here is a pass, or imports one."""
