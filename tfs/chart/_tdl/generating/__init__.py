"""What a TDL grammar needs in order to generate, beyond what it needs to parse."""
