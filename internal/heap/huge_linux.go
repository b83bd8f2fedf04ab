package heap

import (
	"reflect"
	"syscall"
)

// The first touch of each 4 KiB page is a fault, and in a short run those cost more than the
// search. A huge page takes one fault for 2 MiB, but many systems give them only on request, and
// Go neither asks nor keeps a request alive when it maps more heap. So the heap is first grown
// without being touched, and the request is made then. This leans on how the runtime allocates;
// should that change, only speed is lost.

const (
	hugePage = 2 << 20

	// Go serves an allocation below 128 KiB from a cache of 512 KiB, and above 32 KiB does not
	// touch memory that is fresh.
	cached, uncached, cacheSize = 40 << 10, 128 << 10, 512 << 10
)

func address(untouched []byte) uintptr { return reflect.ValueOf(untouched).Pointer() }

//go:noinline
func allocate(size uintptr) []byte { return make([]byte, size) }

// skipSmallPages uses up the part of the heap that already has small pages, and asks for huge
// ones before anything touches the rest.
func skipSmallPages() {
	frontier := address(allocate(uncached)) + uncached
	_ = allocate(-frontier % hugePage)
	for range cacheSize / cached {
		if address(allocate(cached)) >= frontier {
			break
		}
	}
	advise(frontier)
}

// advise asks for huge pages from about the given address on. What is not mapped is skipped, with
// an error. So is everything, on a system without huge pages.
func advise(from uintptr) {
	const reach = 1 << 30
	syscall.RawSyscall(syscall.SYS_MADVISE, from&^(hugePage-1), reach, syscall.MADV_HUGEPAGE)
}

// addHugePages makes sure of free heap of twice the size of T or more, and asks for huge pages.
// The growth is a goroutine's stack, which alone is handed back without a collection.
func addHugePages[T any]() {
	done := make(chan struct{})
	go func() {
		defer close(done)
		needStackFor[T](nil)
	}()
	<-done
	advise(reflect.ValueOf(done).Pointer())
}
