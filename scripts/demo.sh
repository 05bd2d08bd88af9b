#!/usr/bin/env bash
# Shows the provider against its sandbox. Everything it writes is in one temporary folder.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
command -v curl >/dev/null || { echo "The demo needs curl, to play a person who edits Zuora. Install it and run again." >&2; exit 1; }
terraform=$("$root/scripts/find-terraform.sh")

work=$(mktemp -d)
sandbox=
trap '[ -z "$sandbox" ] || kill "$sandbox"; rm -rf "$work"' EXIT

step() { printf '\n==> %s\n' "$*"; }

# expect runs a command that must end with the given exit code.
expect() {
  local want=$1 got=0
  shift
  "$@" || got=$?
  [ "$got" = "$want" ] || { echo "The demo failed: '$*' ended with $got instead of $want." >&2; exit 1; }
}

# tf runs Terraform without its progress lines.
tf() {
  "$terraform" "$@" -no-color -input=false |
    sed -E '/: (Read|Refresh|Creating|Modifying|Destroying)/d; /^(─|Note: You did|guarantee to)/d' | cat -s
}

post() { curl --silent --show-error --fail --noproxy '*' --request POST "$@"; }

# zuora calls the API as someone other than Terraform: method, path, JSON body.
zuora() {
  local token
  token=$(post "$ZUORA_ENDPOINT/oauth/token" --data "grant_type=client_credentials&client_id=$ZUORA_CLIENT_ID&client_secret=$ZUORA_CLIENT_SECRET" |
    sed -E 's/.*"access_token": *"([^"]+)".*/\1/')
  post --request "$1" "$ZUORA_ENDPOINT$2" --header "Authorization: Bearer $token" --header 'Content-Type: application/json' --data "$3" >/dev/null
}

step "Building the provider"
plugins=$work/plugins/registry.terraform.io/rateplan/rateplan/0.0.1/$(go env GOOS)_$(go env GOARCH)
provider=$plugins/terraform-provider-rateplan
(cd "$root" && CGO_ENABLED=0 go build -o "$provider" .)

# The user's credentials and Terraform settings stay out of it.
for name in $(compgen -e | grep -E '^(ZUORA|CLOUDFLARE|ALIBABA_CLOUD|ALIBABACLOUD|ALICLOUD|TF)_' || true); do unset "$name"; done
printf 'provider_installation {\n  filesystem_mirror { path = "%s" }\n}\n' "$work/plugins" >"$work/terraformrc"
export TF_CLI_CONFIG_FILE=$work/terraformrc CHECKPOINT_DISABLE=1 TF_IN_AUTOMATION=1
cd "$work"
cp "$root/examples/demo/main.tf" .

step "Starting the sandbox: Zuora, Cloudflare and Alibaba Cloud, in memory"
: >sandbox.env
"$provider" sandbox >sandbox.env &
sandbox=$!
until grep -q '^# ready' sandbox.env; do
  kill -0 "$sandbox"
  sleep 0.1
done
. ./sandbox.env
tf init >/dev/null

step "Applying: a product, a rate plan, and a charge priced from two vendors plus 30%"
tf apply -auto-approve
read -r product plan charge <<<"$("$terraform" output -raw ids)"

step "A second plan is empty"
expect 0 tf plan -detailed-exitcode

step "Someone edits the rate plan in Zuora, and the plan shows it"
zuora PUT "/v1/object/product-rate-plan/$plan" '{"Description": "Edited by hand"}'
expect 2 tf plan -detailed-exitcode
tf apply -auto-approve >/dev/null

step "Cloudflare raises its price to 30, and that arrives as a plan"
post "$ZUORA_ENDPOINT/sandbox/cloudflare/plans/pro?price=30" >/dev/null
expect 2 tf plan -detailed-exitcode
tf apply -auto-approve >/dev/null

step "Someone edits the price and adds a rate plan in Zuora, and the drift report shows both"
zuora PUT "/v1/object/product-rate-plan-charge/$charge" '{"ProductRatePlanChargeTierData": {"ProductRatePlanChargeTier": [{"Currency": "USD", "Price": 49}]}}'
zuora POST /v1/object/product-rate-plan '{"ProductId": "'"$product"'", "Name": "Winter promo", "EffectiveStartDate": "2026-12-01", "EffectiveEndDate": "2027-03-01"}'
expect 2 "$provider" drift --state terraform.tfstate

step "Done. The sandbox and its files are removed."
