// Command package lays a built provider out as the Terraform Registry expects: a zip, the manifest,
// and their checksums. It spares contributors GoReleaser and a zip program.
package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
)

const project = "terraform-provider-rateplan"

func main() {
	binary := flag.String("binary", "", "the built provider")
	manifest := flag.String("manifest", "", "the registry manifest")
	version := flag.String("version", "", "the version, without a v")
	platform := flag.String("platform", "", "the platform, such as linux_amd64")
	out := flag.String("out", "", "the folder to write to")
	flag.Parse()
	if err := run(*binary, *manifest, *version, *platform, *out); err != nil {
		log.Fatal(err)
	}
}

func run(binaryPath, manifestPath, version, platform, out string) error {
	archive, err := zipOf(binaryPath, project+"_v"+version+filepath.Ext(binaryPath))
	if err != nil {
		return err
	}
	manifest, err := os.ReadFile(manifestPath)
	if err != nil {
		return err
	}
	prefix := project + "_" + version + "_"
	archiveName, manifestName := prefix+platform+".zip", prefix+"manifest.json"
	sums := fmt.Appendf(nil, "%x  %s\n%x  %s\n", sha256.Sum256(archive), archiveName, sha256.Sum256(manifest), manifestName)
	return errors.Join(
		os.MkdirAll(out, 0o777),
		os.WriteFile(filepath.Join(out, archiveName), archive, 0o666),
		os.WriteFile(filepath.Join(out, manifestName), manifest, 0o666),
		os.WriteFile(filepath.Join(out, prefix+"SHA256SUMS"), sums, 0o666),
	)
}

func zipOf(path, name string) ([]byte, error) {
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	header := &zip.FileHeader{Name: name, Method: zip.Deflate}
	header.SetMode(0o755)
	entry, err := writer.CreateHeader(header)
	if err != nil {
		return nil, err
	}
	_, err = entry.Write(program)
	err = errors.Join(err, writer.Close())
	return archive.Bytes(), err
}
