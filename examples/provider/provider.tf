terraform {
  required_providers {
    rateplan = {
      source = "rateplan/rateplan"
    }
  }
}

# The Zuora tenant and all credentials come from the environment.
provider "rateplan" {
  zuora = {
    track_id                 = "terraform"
    max_price_change_percent = 25
  }
}
