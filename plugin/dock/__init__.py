"""The dock that shows one boring: its log, and why each sample has its class."""
