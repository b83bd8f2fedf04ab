// Package record reads and writes the records of a certificate, and resolves the names in them.
package record
