// Package runfile saves runs and reads them back: an [engine.State] goes into a file, and comes out of it bit for bit.
// A file is replaced whole or not at all, so it may be read at any moment, and it has one writer at a time.
//
// Errors name the file. Those caused by bad input, such as a damaged file or a folder that cannot be
// written to, match *quench.Error under [errors.As]. Failures, such as a full disk, do not.
// Errors that pass, such as a stale NFS handle, are retried: for 2 seconds in reading, and 20 in writing.
//
// Start reading at [Open] and [Writer.Save]. A save checks the lock, writes a hidden file beside the run file, and
// renames it. The parts are:
//
//   - the bytes, in format.go and decode.go. All that the first format needs of them is in format1.go;
//   - the one writer, in lock.go, which rests on the kernel's lock and on the lease in lease.go;
//   - the replacing of a file, in replace.go, and the retries, in system.go.
package runfile
