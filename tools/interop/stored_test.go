package interop

import (
	"testing"

	burntsushi "github.com/BurntSushi/toml"
	pelletier "github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"

	"github.com/etajac/etajac/internal/testkit/storetest"
)

func TestValuesComeBackOrFail(t *testing.T) {
	t.Chdir("../..") // for testdata
	for name, c := range map[string]storetest.Codec{
		"yaml":       {Format: "yaml", Marshal: yaml.Marshal, Unmarshal: yaml.Unmarshal},
		"BurntSushi": {Format: "toml", Marshal: burntsushi.Marshal, Unmarshal: burntsushi.Unmarshal},
		"pelletier":  {Format: "toml", Marshal: pelletier.Marshal, Unmarshal: pelletier.Unmarshal},
	} {
		t.Run(name, func(t *testing.T) { storetest.Run(t, c) })
	}
}
