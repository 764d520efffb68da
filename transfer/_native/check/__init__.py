"""Warnings about native rules."""

from transfer._native.check.rules import all_engines, check_rules, rule_warnings

__all__ = ["all_engines", "check_rules", "rule_warnings"]
