#!/usr/bin/env bash
# Prints the path of Terraform: the one on the PATH, or else a pinned one, fetched once.
set -euo pipefail

version=1.11.4
cache=${XDG_CACHE_HOME:-$HOME/.cache}/terraform-provider-rateplan/terraform-$version

command -v "${TF_ACC_TERRAFORM_PATH:-terraform}" && exit
if [ ! -x "$cache/terraform" ]; then
  echo "Terraform is not on the PATH, so version $version is fetched into $cache." >&2
  mkdir -p "$cache"
  go -C "$(dirname "$0")/../tools" tool hc-install install -version "$version" -path "$cache" terraform >&2 || {
    echo "Terraform could not be fetched. Install version 1.8 or newer from https://developer.hashicorp.com/terraform/install and run again." >&2
    exit 1
  }
fi
echo "$cache/terraform"
