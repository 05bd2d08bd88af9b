version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forcetypeassert
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        everywhere:
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-sdk
              desc: the provider is built on terraform-plugin-framework
            - pkg: github.com/cloudflare/cloudflare-go/v7$
              desc: the root package makes a cold build many times slower; import zones, billing or option
        domain:
          files:
            - "**/internal/catalog/**"
            - "**/internal/decimal/**"
            - "**/internal/focus/**"
          list-mode: lax
          allow:
            - github.com/rateplan/terraform-provider-rateplan/internal/catalog
            - github.com/rateplan/terraform-provider-rateplan/internal/decimal
            - github.com/rateplan/terraform-provider-rateplan/internal/focus
            - github.com/rateplan/terraform-provider-rateplan/internal/seeded
          deny:
            - pkg: net/http
              desc: domain packages know no HTTP
            - pkg: github.com/hashicorp
              desc: domain packages know no Terraform
            - pkg: github.com/rateplan
              desc: domain packages import only each other
        clients:
          files:
            - "**/internal/alibaba/**"
            - "**/internal/cloudflare/**"
            - "**/internal/transport/**"
            - "**/internal/zuora/**"
            - "!$test"
          list-mode: lax
          allow:
            - github.com/hashicorp/terraform-plugin-log
            - github.com/rateplan/terraform-provider-rateplan/internal/catalog
            - github.com/rateplan/terraform-provider-rateplan/internal/decimal
            - github.com/rateplan/terraform-provider-rateplan/internal/focus
            - github.com/rateplan/terraform-provider-rateplan/internal/transport
          deny:
            - pkg: github.com/hashicorp
              desc: clients know no Terraform types
            - pkg: github.com/rateplan
              desc: clients import only the transport and the domain packages
        vendors:
          files:
            - "**/internal/vendors/**"
            - "!$test"
          list-mode: lax
          allow:
            - github.com/rateplan/terraform-provider-rateplan/internal/alibaba
            - github.com/rateplan/terraform-provider-rateplan/internal/cloudflare
            - github.com/rateplan/terraform-provider-rateplan/internal/decimal
            - github.com/rateplan/terraform-provider-rateplan/internal/transport
            - github.com/rateplan/terraform-provider-rateplan/internal/version
            - github.com/rateplan/terraform-provider-rateplan/internal/zuora
          deny:
            - pkg: github.com/hashicorp
              desc: the commands use this package too, so it knows no Terraform types
            - pkg: github.com/rateplan
              desc: this package imports only the clients and what is below them
        commands:
          files:
            - "**/internal/cli/**"
            - "**/internal/drift/**"
            - "**/internal/export/**"
            - "**/internal/hclgen/**"
            - "**/internal/snapshot/**"
            - "**/internal/tfstate/**"
            - "!$test"
          deny:
            - pkg: github.com/hashicorp/terraform-plugin
              desc: the commands do not run inside Terraform
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/datasources
              desc: the commands do not import the Terraform layer
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/functions
              desc: the commands do not import the Terraform layer
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/provider
              desc: the commands do not import the Terraform layer
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/resources
              desc: the commands do not import the Terraform layer
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/tfvalue
              desc: the commands do not import the Terraform layer
        terraform:
          files:
            - "**/internal/datasources/**"
            - "**/internal/diagnostics/**"
            - "**/internal/functions/**"
            - "**/internal/provider/**"
            - "**/internal/resources/**"
            - "**/internal/tfvalue/**"
            - "!$test"
          deny:
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/sandbox
              desc: only tests and the sandbox command import the sandbox
            - pkg: github.com/rateplan/terraform-provider-rateplan/internal/cli
              desc: the plugin does not import the command line
        sandbox:
          files:
            - "**/internal/sandbox/**"
          list-mode: lax
          allow:
            - github.com/rateplan/terraform-provider-rateplan/internal/sandbox
          deny:
            - pkg: github.com/rateplan
              desc: the sandbox shares no code with the clients, so that one mistake cannot hide on both sides
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
