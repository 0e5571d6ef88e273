-- The CRC-32 of `frames`. A chunk from an earlier schema has none until it is next written.
ALTER TABLE chunks ADD COLUMN checksum INTEGER;
