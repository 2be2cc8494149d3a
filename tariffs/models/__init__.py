from ._collecting import (
    CollectedDocument,
    CollectRun,
    Finding,
    FindingKind,
    FindingState,
    ProductAlias,
    Source,
    UploadedFile,
    Verification,
    VisitedAddress,
)
from .areas import Area, PostcodeRange
from .base import Status
from .bookkeeping import ImportedRow, ImportRecord, PendingImport, ShippedRecord
from .offers import PriceBand, PriceList, Product, Supplier
from .rates import MarketDay, MonthlyShare, SpotAssumption, TaxRate
from .regulated import RegulatedBand, RegulatedTariff
from .stamp import CatalogueStamp

__all__ = [
    "Area",
    "CatalogueStamp",
    "CollectRun",
    "CollectedDocument",
    "Finding",
    "FindingKind",
    "FindingState",
    "ImportRecord",
    "ImportedRow",
    "MarketDay",
    "MonthlyShare",
    "PendingImport",
    "PostcodeRange",
    "PriceBand",
    "PriceList",
    "Product",
    "ProductAlias",
    "RegulatedBand",
    "RegulatedTariff",
    "ShippedRecord",
    "Source",
    "SpotAssumption",
    "Status",
    "Supplier",
    "TaxRate",
    "UploadedFile",
    "Verification",
    "VisitedAddress",
]
