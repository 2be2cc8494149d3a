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
    "ImportRecord",
    "ImportedRow",
    "MarketDay",
    "MonthlyShare",
    "PendingImport",
    "PostcodeRange",
    "PriceBand",
    "PriceList",
    "Product",
    "RegulatedBand",
    "RegulatedTariff",
    "ShippedRecord",
    "SpotAssumption",
    "Status",
    "Supplier",
    "TaxRate",
]
