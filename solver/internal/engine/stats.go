package engine

import "sync"

// Counter is a named statistic.
type Counter struct {
	Name  string
	Count int64
}

// Stats holds counters in the order of their first use. Adding is too slow
// for an inner loop: count there in a field, and add the total.
type Stats struct {
	mutex    sync.Mutex
	counters []Counter
}

// Add adds n to the counter with a name such as "mip.replay.failed".
func (s *Stats) Add(name string, n int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.counter(name).Count += n
}

// Set gives a counter a value.
func (s *Stats) Set(name string, n int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.counter(name).Count = n
}

func (s *Stats) counter(name string) *Counter {
	for i := range s.counters {
		if s.counters[i].Name == name {
			return &s.counters[i]
		}
	}
	s.counters = append(s.counters, Counter{Name: name})
	return &s.counters[len(s.counters)-1]
}

// Counters returns a copy of the counters.
func (s *Stats) Counters() []Counter {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return append([]Counter(nil), s.counters...)
}

// Count returns the value of one counter.
func (s *Stats) Count(name string) int64 {
	for _, c := range s.Counters() {
		if c.Name == name {
			return c.Count
		}
	}
	return 0
}
