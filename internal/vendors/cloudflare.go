package vendors

// CloudflareSettings is the provider's cloudflare attribute.
type CloudflareSettings struct {
	// Unknown is the path of a setting that Terraform will only know during apply.
	Unknown string
}

type cloudflareClient struct{}
