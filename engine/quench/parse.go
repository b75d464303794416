package quench

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
)

// Override is a flag: a key and its text, which take precedence over a file.
type Override struct{ Key, Text string }

// Load reads the settings file at path, as [Parse] does.
func Load(path string, overrides ...Override) (Settings, error) {
	file, err := os.Open(path)
	if err != nil {
		return Settings{}, unreadable(path, err)
	}
	defer file.Close()

	s, _, err := Read(path, file, overrides...)
	return s, err
}

// Parse reads a settings file on top of [Default], applies the overrides and validates the result.
// Errors are *Error, with name and a line where the file is at fault.
func Parse(name string, data []byte, overrides ...Override) (Settings, error) {
	s, _, err := Read(name, bytes.NewReader(data), overrides...)
	return s, err
}

// Read is [Parse] with notices, one sentence or two each, on what is valid but may not be meant.
func Read(name string, file io.Reader, overrides ...Override) (s Settings, notices []string, err error) {
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return s, nil, unreadable(name, err)
	}
	return newReader().readAll(name, data, overrides)
}

func unreadable(name string, err error) error {
	if pathErr, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		err = pathErr.Err // or the message would name the file twice
	}
	return &Error{File: name, Problem: "cannot be read: " + err.Error()}
}
