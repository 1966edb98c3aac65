package option

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"
)

// Variable returns the name of the environment variable that stands for a flag.
func Variable(flag string) string {
	return "EDGEROW_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// FromEnvironment gives each flag that the command line left out the value of its variable, unless
// that is empty. Such a flag does not count as Changed.
func FromEnvironment(flags *pflag.FlagSet) error {
	var errs []error
	flags.VisitAll(func(f *pflag.Flag) {
		text := os.Getenv(Variable(f.Name))
		if f.Changed || text == "" || f.Name == "help" || f.Name == "version" {
			return
		}
		if err := set(f, text); err != nil {
			errs = append(errs, fmt.Errorf("%s=%q: %w", Variable(f.Name), text, err))
		}
	})
	return errors.Join(errs...)
}

func set(f *pflag.Flag, text string) error {
	if f.Value.Type() != "bool" {
		return f.Value.Set(text)
	}
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "1", "true", "yes", "on":
		return f.Value.Set("true")
	case "0", "false", "no", "off":
		return f.Value.Set("false")
	}
	return errors.New("use true or false")
}
