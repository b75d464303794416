//go:build !unix

package runfile

import "os"

func openDescriptor(string) (*os.File, error) { return nil, nil }
