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
//
// # The lock
//
// A writer holds .NAME.lock beside the file and removes it on leaving. What a killed writer leaves is taken over and
// cleared by the next, also if it was another user's. The exception is a folder like /tmp, where only a file's owner
// may remove it; the error then says so.
//
// The lock is flock. Some shared file systems lack it, or keep it per host, so the lock file also names its owner,
// who touches it every 5 seconds. A writer that finds a fresh one from another host waits for up to 15 seconds to see
// whether it is touched again. This needs the hosts' clocks to agree within 10 seconds. Where they do not, or a
// writer is suspended on a file system without flock, a second writer can take over; the first then fails at its next
// save, without writing.
//
// On SMB, nobody else can read a locked file, so the error cannot name the writer. That case follows flock(2), and is
// tested with a stand-in, not on an SMB share.
//
// # The format
//
// An average over disorder has one part, of the method average. Package engine/internal/sample/average describes its
// arrays, and each of its chunks is one draw.
//
// Outside Go, this Python reads the settings and the sums, and works out a mean magnetization:
//
//	import json, math, struct, zlib
//
//	data = open("fig4b.weiss", "rb").read()
//	assert zlib.crc32(data[:-4]) == struct.unpack("<I", data[-4:])[0]
//	s, c, f, v, l = struct.unpack_from("<5Q", data, 44)
//	print(data[88:88 + s].decode())
//	layout = json.loads(data[88 + s:88 + s + l])
//	sums = struct.unpack_from(f"<{v}d", data, 88 + s + l + 32 * c + 4 * f)
//
//	width = v // layout["batches"]
//	total, at = {}, 0
//	for array in layout["parts"][0]["sums"]:
//	    size = math.prod(array["shape"])
//	    total[array["name"]] = [sum(sums[at + i::width]) for i in range(size)]
//	    at += size
//	print("mx in row 10:", total["operators"][10] / total["norm"][10])
//
// Numbers are little-endian, and both checksums are the CRC-32 of zlib. Every later release will read both formats.
//
// By offset, with type; holds:
//
//   - 0: 8 bytes; 89 57 45 49 53 53 0D 0A, that is \x89WEISS\r\n.
//   - 8: uint32; The format, 2.
//   - 12, 20: int64; Shard index and count; a count of 0 is a whole run.
//   - 28, 36: int64; Wall time and CPU time spent sampling, in nanoseconds.
//   - 44, 52, 60, 68, 76: uint64; The lengths S, C, F, V and L below.
//   - 84: uint32; Checksum of bytes 0 to 83.
//   - 88: S bytes; The settings as a TOML settings file, with every default filled in.
//   - Then: L bytes; The layout of the sums, as JSON.
//   - Then: C × (uint64, 3 × int64); Chunks done, as seed, first, stride and count: chunks first, first + stride, …
//     of that seed.
//   - Then: F × float32; The averaged Weiss field, if the run uses one.
//   - Then: V × float64; The sums, which may be NaN or infinite.
//   - Then: uint32; Checksum of all that goes before.
//
// Chunk c, counted from 0, holds 2·min(block, 16·2^⌊c/32⌋) trajectories. A run that was stopped during its pilot runs
// has its settings as they were given, and no layout, chunks or sums.
//
// # The layout
//
// The sums are batch after batch, each batch is part after part, and each part is array after array, with the last
// axis fastest.
//
//   - batches: How many there are, which may be more than the setting of that name.
//   - parts: For each, its method, the expectation values that it gives in observe, its arrays in sums by name and
//     shape, and any facts.
//   - steps, in a part: Absent for the run's own sums. coarse and fine measure the step's bias: further trajectories
//     with the run's steps, and the same ones with each step halved.
//   - chosen: The settings that were left to their defaults. A command that leaves them open continues with the
//     file's values.
//   - errors hold bias: True unless the run holds samples of the first two releases. Those keep the error bars that
//     were printed from them.
//   - uniform steps: True if the run has schedules and holds samples of format 1.
//
// A reader must refuse a key or a method that it does not know. observe lists what is summed rather than the table's
// columns: variance_z, for one, follows from mz and pairs_zz, which is Σ SᶻSᶻ/N over ordered pairs of sites.
// pairs_zz_2 is the mean SᶻSᶻ at the second distance.
//
// By array, with methods; shape; holds:
//
//   - trajectories: All; How many went into the part.
//
//   - log weights: All but saddles and guided; rows × 3; Σγ, Σγ², and the number of weights that are not finite.
//
//   - pairs: pairs, blocks; rows; The number of pairs of bra and ket. paired has one for every two trajectories.
//
//   - norm: pairs, blocks, paired; rows; Σ Re⟨bra|ket⟩.
//
//   - operators: pairs, blocks, paired; rows × operators; Σ Re⟨bra|O|ket⟩ for all of observe but λ.
//
//   - tails: paired; rows × watched × 2; Σ√|d| and Σ|d|, where |d| is the size of a pair's weighted deviation from a
//     typical value, plus 10⁻⁶ of that value. Up to 32 operators are watched, spread evenly over those that are not
//     pairs_ at a distance. Absent from files of the second release, and from their merges.
//
//   - amplitudes: state; rows × dimension × 2; Re and Im of the summed trajectories, with one basis vector for each
//     orbit of the symmetries, in the order of the orbits' least states.
//
//   - echo: pairs, blocks, state; rows × 3; For λ, the number of terms, and Re and Im of their sum. Beside paired, a
//     part has this alone.
//
//   - groups: saddles, guided; rows × routes; The groups of 16 trajectories on each route, from one branch of the
//     start to another.
//
//   - amplitudes: saddles, guided; rows × routes × ranges × 4 × 2; Re and Im of their summed amplitudes, for each
//     quarter of a group. Range k is scaled up by 2^(900k). saddles is the guided field, and guided is that of the
//     second release, with one saddle.
//
//   - doubts: saddles; rows × routes × 4; Summed over groups: ln of a unit; in that unit, the size of the unsampled
//     saddles, and Re and Im of the mean of the stray trajectories.
//
//   - first row: 1 if the row at t = 0 is worked out exactly and its sums are left zero, as paired, saddles and
//     guided always do.
//
//   - few bras: 1 if each ket meets at most 16 bras in the middle, as a check of the guided field.
//
//   - flip symmetric: 1 if the start is a state plus its mirror image, and only one of them is evolved.
//
//   - symmetries: For each: where it sends every site, then 1 if it flips the spins, then its eigenvalue on the
//     start.
//
// # Format 1
//
// Format 1 has no L and no layout, so its header's checksum is at 76 and its settings start at 80. It has one part,
// whose method is the estimator. A batch is its number of trajectories and then a record for each row, with that row
// of every array in the order above. With check-step, the records of the halved step follow.
// engine/internal/upgrade/format1 works the layout out from the settings, with a frozen copy of that release's search
// for symmetries.
//
// engine/runfile/testdata holds sample files of both formats with their tables. The reader is fuzzed by go test
// ./engine/runfile -fuzz FuzzRead, and -fuzz FuzzParts.
package runfile
