output "price_per_request" {
  value = provider::rateplan::round_decimal(0.3 / 1000000 / 0.7, 9) # 0.000000429
}
