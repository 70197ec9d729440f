package interop

import (
	"testing"

	burntsushi "github.com/BurntSushi/toml"
	pelletier "github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"

	"github.com/etajac/etajac/internal/testkit/storetest"
)

func TestPaperValuesInYAML(t *testing.T) {
	storetest.RunPaper(t, storetest.Codec{Format: "yaml", Marshal: yaml.Marshal, Unmarshal: yaml.Unmarshal})
}

func TestPaperValuesInTOML(t *testing.T) {
	storetest.RunPaper(t, storetest.Codec{Format: "toml", Marshal: burntsushi.Marshal, Unmarshal: burntsushi.Unmarshal})
	storetest.RunPaper(t, storetest.Codec{Format: "toml", Marshal: pelletier.Marshal, Unmarshal: pelletier.Unmarshal})
}
