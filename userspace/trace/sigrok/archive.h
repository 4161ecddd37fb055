/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A trace's file as a zip archive, whose members are read one at a time. */
#ifndef SRCDRV_TRACE_SIGROK_ARCHIVE_H
#define SRCDRV_TRACE_SIGROK_ARCHIVE_H

#include <zip.h>

#include "trace/format.h"

#define ARCHIVE_MAX_UNPACKED_BYTES	(16ULL << 30)
/* libzip keeps the whole list of members in memory, at several times this size. */
#define ARCHIVE_MAX_LIST_BYTES		(2U << 20)

/**
 * struct archive - an open zip file
 * @trace: for messages and progress
 * @file: its bytes
 * @size: how many
 * @bytes_read: how many libzip has asked for
 * @io_error: why the last access to @file failed
 * @zip: libzip's state, once the list of members is read
 * @member: the member being read, or NULL
 * @member_name: its name, quoted
 * @member_left: its bytes that are still to come
 */
struct archive {
	struct trace *trace;
	FILE *file;
	u64 size;
	u64 bytes_read;
	zip_error_t io_error;
	zip_t *zip;
	zip_file_t *member;
	struct srcdrv_string member_name;
	u64 member_left;
};

int archive_open(struct archive *archive, struct trace *trace, struct srcdrv_error *error);
bool archive_has(const struct archive *archive, const char *name);
u32 archive_count(const struct archive *archive, const char *prefix);
int archive_begin_member(struct archive *archive, const char *name, struct srcdrv_error *error);
int archive_read(struct archive *archive, void *bytes, size_t size, struct srcdrv_error *error);
void archive_close(struct archive *archive);

#endif /* SRCDRV_TRACE_SIGROK_ARCHIVE_H */
