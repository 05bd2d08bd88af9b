package vendors

// ZuoraSettings is the provider's zuora attribute.
type ZuoraSettings struct {
	// Unknown is the path of a setting that Terraform will only know during apply.
	Unknown string
}

type zuoraClient struct{}
