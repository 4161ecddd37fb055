// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Fuzzes the reader of sigrok sessions. An input that begins with 'P' is the file.
 * Checksums would stop most of those early, so any other is packed into a sound
 * archive: the metadata, and the members with samples, with a '~' between them.
 */

#include <zip.h>

#include "trace.h"

#define MAX_MEMBERS	4

static void add_members(zip_t *zip, const u8 *data, const u8 *end)
{
	char name[32] = "metadata";
	int i;

	for (i = 0; i < MAX_MEMBERS && data <= end; i++) {
		const u8 *stop = memchr(data, '~', end - data) ?: end;

		if (zip_file_add(zip, name, zip_source_buffer(zip, data, stop - data, 0), 0) < 0 ||
		    zip_set_file_compression(zip, i, ZIP_CM_STORE, 0))
			abort();
		snprintf(name, sizeof(name), "logic-1-%d", i + 1);
		if (stop == end)
			break;
		data = stop + 1;
	}
}

static void read_packed(const u8 *data, size_t size)
{
	zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
	zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
	size_t room = size + 4096;
	u8 *file = malloc(room);

	if (!zip || !file)
		abort();
	zip_source_keep(memory);
	add_members(zip, data, data + size);
	if (zip_close(zip) || zip_source_open(memory))
		abort();
	read_trace(file, zip_source_read(memory, file, room));
	zip_source_close(memory);
	zip_source_free(memory);
	free(file);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	if (size && *data == 'P')
		read_trace(data, size);
	else if (size)
		read_packed(data, size);
	return 0;
}
