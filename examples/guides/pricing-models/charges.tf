# One price, once.
resource "rateplan_zuora_product_rate_plan_charge" "setup" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Set-up"
  charge_type          = "OneTime"
  charge_model         = "Flat Fee Pricing"
  prices               = { USD = { price = 99 } }
}

# 12 a seat each month.
resource "rateplan_zuora_product_rate_plan_charge" "seats" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Seats"
  charge_type          = "Recurring"
  charge_model         = "Per Unit Pricing"
  uom                  = "Seat"
  billing              = { period = "Month" }
  quantity             = { default = 5 }
  prices               = { USD = { price = 12 } }
}

# Each tier prices its own units: 130 GB cost 60.
resource "rateplan_zuora_product_rate_plan_charge" "storage" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Storage"
  charge_type          = "Usage"
  charge_model         = "Tiered Pricing"
  uom                  = "GB"
  billing              = { period = "Month" }
  prices = {
    USD = { tiers = [
      { starting_unit = 0, ending_unit = 100, price = 0 },
      { starting_unit = 101, price = 2 },
    ] }
  }
}

# The tier reached prices all units: 60 zones cost 6,000.
resource "rateplan_zuora_product_rate_plan_charge" "zones" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Zones"
  charge_type          = "Recurring"
  charge_model         = "Volume Pricing"
  uom                  = "Each"
  billing              = { period = "Month" }
  prices = {
    USD = { tiers = [
      { starting_unit = 0, ending_unit = 50, price = 120 },
      { starting_unit = 51, price = 100 },
    ] }
  }
}

# The first million are free.
resource "rateplan_zuora_product_rate_plan_charge" "requests" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Requests"
  charge_type          = "Usage"
  charge_model         = "Overage Pricing"
  uom                  = "Each"
  billing              = { period = "Month" }
  quantity             = { included_units = 1000000 }
  prices               = { USD = { overage_price = 0.000005 } }
}

# 20 for up to 500 GB, then 0.08 a GB.
resource "rateplan_zuora_product_rate_plan_charge" "traffic" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Traffic"
  charge_type          = "Usage"
  charge_model         = "Tiered with Overage Pricing"
  uom                  = "GB"
  billing              = { period = "Month" }
  prices = {
    USD = {
      tiers         = [{ starting_unit = 0, ending_unit = 500, price = 20, price_format = "Flat Fee" }]
      overage_price = 0.08
    }
  }
}

# 5 off the plan each month.
resource "rateplan_zuora_product_rate_plan_charge" "credit" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Loyalty credit"
  charge_type          = "Recurring"
  charge_model         = "Discount-Fixed Amount"
  billing              = { period = "Month" }
  discount             = { level = "rateplan" }
  prices               = { USD = { discount_amount = 5 } }
}

# Half off the seats, for three months.
resource "rateplan_zuora_product_rate_plan_charge" "launch" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Launch offer"
  charge_type          = "Recurring"
  charge_model         = "Discount-Percentage"
  billing              = { period = "Month", end = "FixedPeriod", up_to_periods = 3 }
  discount             = { level = "rateplan", charge_ids = [rateplan_zuora_product_rate_plan_charge.seats.id] }
  prices               = { USD = { discount_percentage = 50 } }
}
