import {
  to = rateplan_zuora_product.edge
  id = "EDGE" # The id, SKU or product number.
}
