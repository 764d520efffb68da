"""A TDL grammar's core, and the steps that its definitions consist of. None of it is public."""

from tfs.tdl._check import check_tdl
from tfs.tdl._config import Config, is_config
from tfs.tdl._copies import COPY_MARK, coindex_with_input
from tfs.tdl._core import CACHED_FROM, VPM_KEYS, TdlCore, read_tdl
from tfs.tdl._entry import entries_in
from tfs.tdl._instances import current_instances, instances_under, written_types
from tfs.tdl._named_files import check_named_files
from tfs.tdl._names import TdlNames
from tfs.tdl._program import InstanceList
from tfs.tdl._repp import ReppChecker, with_python_escapes
from tfs.tdl._steps import FEATURE, LIST_TYPE, ROOT, STRING, TAG, TYPE, Body
from tfs.tdl._templates import TemplateReader, filled_in
from tfs.tdl._tokens import Passage

__all__ = [
    "CACHED_FROM",
    "COPY_MARK",
    "FEATURE",
    "LIST_TYPE",
    "ROOT",
    "STRING",
    "TAG",
    "TYPE",
    "VPM_KEYS",
    "Body",
    "Config",
    "InstanceList",
    "Passage",
    "ReppChecker",
    "TdlCore",
    "TdlNames",
    "TemplateReader",
    "check_named_files",
    "check_tdl",
    "coindex_with_input",
    "current_instances",
    "entries_in",
    "filled_in",
    "instances_under",
    "is_config",
    "read_tdl",
    "with_python_escapes",
    "written_types",
]
