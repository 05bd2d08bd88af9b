package sandbox

// The signer's two steps, for the tests that check it and sign with it.
var (
	ACS3CanonicalRequest = acs3CanonicalRequest
	ACS3Signature        = acs3Signature
)
