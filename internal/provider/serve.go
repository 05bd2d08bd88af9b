package provider

import (
	"context"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
)

// gcHeadroom is the garbage that may build up between collections. The framework makes much of it
// and keeps little, so by default a plan spends a large part of its time collecting. A higher GOGC
// would do too, but would multiply the memory of a large catalog.
const gcHeadroom = 64 << 20

// Serve runs the plugin until Terraform ends it.
func Serve(debug bool) error {
	silenceUnreadLogs()
	// Never written, so it counts as live heap without taking memory.
	ballast := make([]byte, gcHeadroom)
	defer runtime.KeepAlive(ballast)
	return providerserver.Serve(context.Background(), New, providerserver.ServeOpts{Address: Address, Debug: debug})
}

// silenceUnreadLogs stops the SDK from formatting trace logs that Terraform would drop.
func silenceUnreadLogs() {
	if slices.ContainsFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "TF_LOG") }) {
		return
	}
	for _, name := range []string{"TF_LOG_SDK", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_SDK_PROTO"} {
		_ = os.Setenv(name, "off")
	}
}
