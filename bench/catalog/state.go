package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

var importBlock = regexp.MustCompile(`to = (\w+)\.(\S+)\n\s*id = ("\w+")`)

// adopt makes a workspace that manages the products, or all of them. Terraform's time to apply
// grows with the square of the resources, even for imports. So the state starts as the bare ids
// that an import starts from, and one refresh fills it in.
func (t *tenant) adopt(workspace string, exportArgs ...string) error {
	if _, err := t.run(0, t.provider, slices.Concat([]string{"export", "--out", workspace}, exportArgs)...); err != nil {
		return err
	}
	var imports []byte
	files, _ := filepath.Glob(t.path(workspace + "/imports-*.tf"))
	for _, file := range files {
		blocks, err := os.ReadFile(file)
		if err = errors.Join(err, os.Remove(file)); err != nil {
			return err
		}
		imports = append(imports, blocks...)
	}
	var resources []object
	for _, match := range importBlock.FindAllStringSubmatch(string(imports), -1) {
		resources = append(resources, object{
			"mode": "managed", "type": match[1], "name": match[2], "provider": `provider["registry.terraform.io/rateplan/rateplan"]`,
			"instances": []object{{"schema_version": 0, "attributes": object{"id": json.RawMessage(match[3])}}},
		})
	}
	state, err := json.Marshal(object{"version": 4, "serial": 1, "lineage": "bench", "resources": resources})
	if err = errors.Join(err, t.write(workspace+"/terraform.tfstate", string(state))); err != nil {
		return err
	}
	_, err = t.run(0, "terraform", "-chdir="+workspace, "refresh", "-input=false")
	return err
}

// adoptThree makes a workspace that manages one product, one plan and one charge.
func (t *tenant) adoptThree(workspace string) error {
	if err := t.adopt(workspace, "--product", "P-0"); err != nil {
		return err
	}
	const file = "/product-product-0.tf"
	config, err := os.ReadFile(t.path(workspace + file))
	if err != nil {
		return err
	}
	blocks := regexp.MustCompile(`(?ms)^resource "(\w+)" "(\w+)" \{.*?^\}\n`).FindAllStringSubmatch(string(config), -1)
	forget := []string{"-chdir=" + workspace, "state", "rm"}
	for _, block := range blocks[3:] {
		forget = append(forget, block[1]+"."+block[2])
	}
	// That command starts no provider, which leaves the usage log for it to find empty.
	err = errors.Join(t.write(workspace+file, blocks[0][0]+blocks[1][0]+blocks[2][0]), t.write("usage.log", ""))
	if err == nil {
		_, err = t.run(0, "terraform", forget...)
	}
	return err
}
