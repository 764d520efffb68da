"""LOGON transfer grammars, as the LKB runs them: ordered rules that rewrite one MRS."""

from transfer._logon._transfer import LogonTransfer

__all__ = ["LogonTransfer"]
