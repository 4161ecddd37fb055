// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An array that grows without taking more memory. Its records lie in pages, and each
 * page has one place in memory, which it shares with others. The file is made only
 * when a page has to give way, so short inputs need none.
 *
 * A pointer to a record holds until the next call on the same spool. After a failure
 * of the file, records read as zeros, and spool_check() tells why.
 */

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "io/input.h"
#include "io/spool.h"

#define PAGE_BYTES	16384
#define HUGE_PAGE_BYTES	BIT(21)

/**
 * struct spool - the array
 * @record_bytes: the size of a record
 * @page_shift: a page holds 2 to the power of this many records
 * @place_count: the pages that fit in memory; a power of 2
 * @count: the records
 * @memory: the pages
 * @file: those that have given way; or NULL
 * @failure: the first errno from that file; or 0
 * @places: which page each place holds, and whether the file lacks its changes
 */
struct spool {
	size_t record_bytes;
	u32 page_shift;
	u32 place_count;
	u64 count;
	u8 *memory;
	FILE *file;
	int failure;
	struct place {
		u64 page;
		bool changed;
	} places[];
};

/* Touching a few megabytes page by page takes a tenth as long as reading a 50 MB capture. */
static void *take_memory(size_t bytes)
{
	void *memory;

	if (bytes < HUGE_PAGE_BYTES)
		return malloc(bytes);
	bytes = DIV_ROUND_UP(bytes, HUGE_PAGE_BYTES) * HUGE_PAGE_BYTES;
	memory = aligned_alloc(HUGE_PAGE_BYTES, bytes);
	if (memory)
		madvise(memory, bytes, MADV_HUGEPAGE);
	return memory;
}

/**
 * spool_new() - make an empty array
 * @record_bytes: the size of a record
 * @memory_bytes: the most that is kept in memory, unless one record is larger
 *
 * Return: the array, which needs spool_free(); or NULL if out of memory.
 */
struct spool *spool_new(size_t record_bytes, size_t memory_bytes)
{
	u32 shift = 0, places = 1, i;
	struct spool *spool;

	while (record_bytes << (shift + 1) <= PAGE_BYTES)
		shift++;
	while (2 * places * (record_bytes << shift) <= memory_bytes)
		places *= 2;
	spool = malloc(sizeof(*spool) + places * sizeof(*spool->places));
	if (!spool)
		return NULL;
	*spool = (struct spool){ record_bytes, shift, places,
				 .memory = take_memory(places * (record_bytes << shift)) };
	for (i = 0; i < places; i++)
		spool->places[i] = (struct place){ .page = i };
	if (spool->memory)
		return spool;
	free(spool);
	return NULL;
}

static void swap_page(struct spool *spool, struct place *place, u8 *bytes, u64 page)
{
	ssize_t size = spool->record_bytes << spool->page_shift;

	errno = ENOSPC;
	if (!spool->file && !spool->failure)
		spool->file = input_temporary();
	if (!spool->failure &&
	    (!spool->file ||
	     (place->changed &&
	      pwrite(fileno(spool->file), bytes, size, place->page * size) != size) ||
	     (page << spool->page_shift < spool->count &&
	      pread(fileno(spool->file), bytes, size, page * size) != size)))
		spool->failure = errno;
	if (spool->failure)
		memset(bytes, 0, size);
	*place = (struct place){ .page = page };
}

static void *find_record(struct spool *spool, u64 index, bool change)
{
	u64 page = index >> spool->page_shift, number = page & (spool->place_count - 1);
	u8 *bytes = spool->memory + (number << spool->page_shift) * spool->record_bytes;
	struct place *place = &spool->places[number];

	if (place->page != page)
		swap_page(spool, place, bytes, page);
	place->changed |= change;
	return bytes + (index - (page << spool->page_shift)) * spool->record_bytes;
}

/**
 * spool_count() - the number of records
 * @spool: the array
 *
 * Return: that number, which is also the index of the next to be added.
 */
u64 spool_count(const struct spool *spool)
{
	return spool->count;
}

/**
 * spool_add() - append a record
 * @spool: the array
 *
 * Return: the record, for the caller to fill in.
 */
void *spool_add(struct spool *spool)
{
	void *record = find_record(spool, spool->count, true);

	spool->count++;
	return record;
}

/**
 * spool_edit() - fetch a record in order to change it
 * @spool: the array
 * @index: less than its count
 *
 * Return: the record.
 */
void *spool_edit(struct spool *spool, u64 index)
{
	return find_record(spool, index, true);
}

/**
 * spool_read() - fetch a record
 * @spool: the array
 * @index: less than its count
 *
 * Return: the record.
 */
const void *spool_read(struct spool *spool, u64 index)
{
	return find_record(spool, index, false);
}

/**
 * spool_clear() - forget every record
 * @spool: the array
 */
void spool_clear(struct spool *spool)
{
	spool->count = 0;
}

/**
 * spool_check() - whether every record so far has been kept
 * @spool: the array, or NULL
 * @error: receives the reason if not
 *
 * Return: 0 or -EIO.
 */
int spool_check(const struct spool *spool, struct srcdrv_error *error)
{
	if (!spool || !spool->failure)
		return 0;
	return srcdrv_fail(error, -EIO, "cannot keep the lines in a temporary file: %s; set TMPDIR",
			   strerror(spool->failure));
}

/**
 * spool_free() - release an array
 * @spool: from spool_new(), or NULL
 */
void spool_free(struct spool *spool)
{
	if (!spool)
		return;
	input_close(spool->file);
	free(spool->memory);
	free(spool);
}
