//go:build !linux

package pins

func keepingStdin(load func() error) error { return load() }

func groupOf(string) string { return usualGroup }
