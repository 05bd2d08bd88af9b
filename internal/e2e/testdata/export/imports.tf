# Delete this file once the imports are applied.

import {
  to = rateplan_zuora_product.product_24_7_support
  id = "8a120000000000000000000000000009"
}

import {
  to = rateplan_zuora_product_rate_plan.product_24_7_support_monthly__c300d
  id = "8a120000000000000000000000000004"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.product_24_7_support_monthly__c300d_launch_offer
  id = "8a120000000000000000000000000003"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.product_24_7_support_monthly__c300d_seat__c282e
  id = "8a120000000000000000000000000001"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.product_24_7_support_monthly__c300d_seat__c269b
  id = "8a120000000000000000000000000002"
}

import {
  to = rateplan_zuora_product_rate_plan.product_24_7_support_monthly__c2e7a
  id = "8a120000000000000000000000000005"
}

import {
  to = rateplan_zuora_product_rate_plan.product_24_7_support_monthly_plus
  id = "8a120000000000000000000000000007"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.product_24_7_support_monthly_plus_set_up
  id = "8a120000000000000000000000000006"
}

import {
  to = rateplan_zuora_product.cafe_override
  id = "8a120000000000000000000000000014"
}

import {
  to = rateplan_zuora_product_rate_plan.cafe_override_old
  id = "8a120000000000000000000000000013"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.cafe_override_old_no_tax_code
  id = "8a120000000000000000000000000011"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.cafe_override_old_overlap
  id = "8a120000000000000000000000000012"
}

import {
  to = rateplan_zuora_product.专业版
  id = "8a120000000000000000000000000010"
}

import {
  to = rateplan_zuora_product_rate_plan.专业版_override
  id = "8a12000000000000000000000000000f"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.专业版_override_partner_rate
  id = "8a12000000000000000000000000000e"
}

import {
  to = rateplan_zuora_product_rate_plan.专业版_月付
  id = "8a12000000000000000000000000000d"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.专业版_月付_requests
  id = "8a12000000000000000000000000000b"
}

import {
  to = rateplan_zuora_product_rate_plan_charge.专业版_月付_流量
  id = "8a12000000000000000000000000000a"
}
