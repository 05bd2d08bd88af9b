# By id, SKU or product number.
terraform import rateplan_zuora_product.edge EDGE
