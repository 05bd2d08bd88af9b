output "margin" {
  value = provider::rateplan::margin(200, 50) # 75
}
