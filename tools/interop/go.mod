module github.com/etajac/etajac/tools/interop

go 1.26.0

require (
	github.com/BurntSushi/toml v1.6.0
	github.com/etajac/etajac v0.0.0
	github.com/go-jose/go-jose/v4 v4.1.9
	github.com/golang-jwt/jwt/v5 v5.4.0
	github.com/pelletier/go-toml/v2 v2.4.3
	go.yaml.in/yaml/v3 v3.0.6
)

replace github.com/etajac/etajac => ../..
