// Package version names the build.
package version

// Number is the release, which the linker sets in packaged builds.
var Number = "dev"

// UserAgent identifies the build to vendors.
func UserAgent() string { return "terraform-provider-rateplan/" + Number }
