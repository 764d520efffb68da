"""The forms in which users hand in an MRS. Naming them needs none of the readers that `inputs` imports."""

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.mrs._item import Item

Input = Item | FeatureStructure | MRS
