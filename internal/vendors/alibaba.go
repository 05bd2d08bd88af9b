package vendors

// AlibabaSettings is the provider's alibaba attribute.
type AlibabaSettings struct {
	// Unknown is the path of a setting that Terraform will only know during apply.
	Unknown string
}

type alibabaClient struct{}
