"""Banking77's intents in six teams. The grouping is model-labelled: the data set has only the intents."""

_INTENTS = {
    "fees": """
        card_payment_fee_charged card_payment_wrong_exchange_rate cash_withdrawal_charge exchange_charge exchange_rate
        exchange_via_app extra_charge_on_statement fiat_currency_support top_up_by_bank_transfer_charge
        top_up_by_card_charge transfer_fee_charged wrong_exchange_rate_for_cash_withdrawal""",
    "account": """
        age_limit change_pin country_support edit_personal_details passcode_forgotten pin_blocked terminate_account
        unable_to_verify_identity verify_my_identity verify_source_of_funds why_verify_identity""",
    "cards": """
        activate_my_card atm_support card_about_to_expire card_acceptance card_arrival card_delivery_estimate
        card_linking card_not_working card_swallowed contactless_not_working disposable_card_limits
        get_disposable_virtual_card get_physical_card getting_spare_card getting_virtual_card order_physical_card
        virtual_card_not_working visa_or_mastercard""",
    "top-ups": """
        apple_pay_or_google_pay automatic_top_up balance_not_updated_after_cheque_or_cash_deposit pending_top_up
        supported_cards_and_currencies top_up_by_cash_or_cheque top_up_failed top_up_limits top_up_reverted
        topping_up_by_card verify_top_up""",
    "payments": """
        Refund_not_showing_up balance_not_updated_after_bank_transfer beneficiary_not_allowed cancel_transfer
        declined_card_payment declined_cash_withdrawal declined_transfer failed_transfer pending_card_payment
        pending_cash_withdrawal pending_transfer receiving_money request_refund reverted_card_payment?
        transfer_into_account transfer_not_received_by_recipient transfer_timing""",
    "fraud": """
        card_payment_not_recognised cash_withdrawal_not_recognised compromised_card
        direct_debit_payment_not_recognised lost_or_stolen_card lost_or_stolen_phone transaction_charged_twice
        wrong_amount_of_cash_received""",
}

TEAMS = list(_INTENTS)
"""In rising order of urgency."""
TEAM_OF = {intent: team for team, intents in _INTENTS.items() for intent in intents.split()}
