terraform {
  required_providers {
    rateplan = {
      source = "rateplan/rateplan"
    }
  }
}

variable "month" {
  description = "The month to check, as YYYY-MM. Default: last month."
  type        = string
  default     = null
}

variable "price_per_gb" {
  type    = number
  default = 0.08
}

variable "min_margin_percent" {
  type    = number
  default = 30
}

locals {
  this_month = formatdate("YYYY-MM-01'T'00:00:00Z", plantimestamp())
  month      = coalesce(var.month, formatdate("YYYY-MM", timeadd(local.this_month, "-24h")))
  next_month = formatdate("YYYY-MM-01'T'00:00:00Z", timeadd("${local.month}-01T00:00:00Z", "768h"))
}

# Tiers start again for each customer, so each is rated alone.
data "rateplan_focus_usage" "traffic" {
  paths    = ["${path.module}/usage.csv"]
  from     = "${local.month}-01"
  to       = formatdate("YYYY-MM-DD", timeadd(local.next_month, "-24h"))
  filter   = { ServiceName = ["Edge Traffic"], ConsumedUnit = ["GB"] }
  group_by = ["Tags.customer"]
}

locals {
  proposed = {
    charge_model = "Tiered Pricing"
    prices = {
      USD = { tiers = [
        { starting_unit = 0, ending_unit = 100, price = 0 },
        { starting_unit = 101, price = var.price_per_gb },
      ] }
    }
  }

  # Usage that no customer is tagged on costs money and earns none.
  groups = data.rateplan_focus_usage.traffic.groups
  cost   = sum(concat([0], local.groups[*].effective_cost))
  revenue = sum(concat([0], [
    for group in local.groups : provider::rateplan::rate(local.proposed, "USD", group.consumed_quantity)
    if group.keys["Tags.customer"] != null
  ]))
  margin = local.revenue > 0 ? provider::rateplan::round_decimal(provider::rateplan::margin(local.revenue, local.cost), 1) : null
}

resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "pro" {
  product_id = rateplan_zuora_product.edge.id
  name       = "Pro"
}

resource "rateplan_zuora_product_rate_plan_charge" "traffic" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Traffic"
  charge_type          = "Usage"
  charge_model         = local.proposed.charge_model
  uom                  = "GB"
  billing              = { period = "Month" }
  prices               = local.proposed.prices

  lifecycle {
    precondition {
      condition     = local.revenue > 0 && alltrue([for group in local.groups : group.billing_currency == "USD"])
      error_message = "The margin cannot be checked: ${local.month} has no billable usage, or has costs that are not in USD."
    }
    precondition {
      condition     = local.revenue > 0 ? provider::rateplan::margin(local.revenue, local.cost) >= var.min_margin_percent : true
      error_message = "In ${local.month} this price would have made a margin of ${coalesce(local.margin, 0)}%, below ${var.min_margin_percent}%."
    }
  }
}

output "margin_percent" {
  value = local.margin
}
