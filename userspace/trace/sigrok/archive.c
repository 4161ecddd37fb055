// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A trace's file as a zip archive, whose members are read one at a time. */

#include "trace/sigrok/archive.h"

/* libzip reads this much more than the list, to find where the list is. */
#define SEARCH_BYTES	(80U << 10)

static bool list_too_long(const struct archive *archive)
{
	return !archive->zip && archive->bytes_read > ARCHIVE_MAX_LIST_BYTES + SEARCH_BYTES;
}

static zip_int64_t read_file(struct archive *archive, void *data, zip_uint64_t len)
{
	const struct trace_source *source = &archive->trace->source;
	size_t count = fread(data, 1, len, archive->file);

	archive->bytes_read += count;
	if (source->progress)
		source->progress(min(archive->bytes_read, archive->size), archive->size);
	return ferror(archive->file) || list_too_long(archive) ? -1 : (zip_int64_t)count;
}

/* libzip's own file source would close the file, and could not limit the list. */
static zip_int64_t access_file(void *context, void *data, zip_uint64_t len,
			       zip_source_cmd_t command)
{
	struct archive *archive = context;
	zip_stat_t *status = data;
	zip_int64_t ret = -1;

	switch (command) {
	case ZIP_SOURCE_SUPPORTS:
		return ZIP_SOURCE_SUPPORTS_SEEKABLE;
	case ZIP_SOURCE_STAT:
		status->size = archive->size;
		status->valid |= ZIP_STAT_SIZE;
		return sizeof(*status);
	case ZIP_SOURCE_ERROR:
		return zip_error_to_data(&archive->io_error, data, len);
	case ZIP_SOURCE_CLOSE:
	case ZIP_SOURCE_FREE:
		return 0;
	case ZIP_SOURCE_OPEN:
		ret = fseeko(archive->file, 0, SEEK_SET);
		break;
	case ZIP_SOURCE_READ:
		ret = read_file(archive, data, len);
		break;
	case ZIP_SOURCE_TELL:
		ret = ftello(archive->file);
		break;
	case ZIP_SOURCE_SEEK:
		ret = zip_source_seek_compute_offset(ftello(archive->file), archive->size, data,
						     len, &archive->io_error);
		return ret < 0 ? ret : fseeko(archive->file, ret, SEEK_SET);
	default:
		break;
	}
	if (ret < 0)
		zip_error_set(&archive->io_error, ZIP_ER_READ, errno);
	return ret;
}

static int check_unpacked_size(const struct archive *archive, struct srcdrv_error *error)
{
	zip_int64_t count = zip_get_num_entries(archive->zip, 0), i;
	zip_stat_t status;
	double bytes = 0;

	for (i = 0; i < count; i++)
		if (!zip_stat_index(archive->zip, i, 0, &status))
			bytes += status.size;
	if (bytes > ARCHIVE_MAX_UNPACKED_BYTES)
		return trace_fail(archive->trace, error,
				  "the archive unpacks to %.0f bytes, more than the limit, %llu GiB",
				  bytes, ARCHIVE_MAX_UNPACKED_BYTES >> 30);
	return 0;
}

/**
 * archive_open() - read the list of members
 * @archive: zeroed; needs archive_close() even after a failure
 * @trace: a trace that has not read from its stream yet
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int archive_open(struct archive *archive, struct trace *trace, struct srcdrv_error *error)
{
	int ret = trace_seekable(trace, &archive->file, &archive->size, error);
	zip_source_t *source;
	zip_error_t cause;

	if (ret)
		return ret;
	archive->trace = trace;
	zip_error_init(&cause);
	source = zip_source_function_create(access_file, archive, &cause);
	if (source)
		archive->zip = zip_open_from_source(source, ZIP_RDONLY, &cause);
	if (archive->zip) {
		ret = check_unpacked_size(archive, error);
	} else if (list_too_long(archive)) {
		ret = trace_fail(trace, error,
				 "the archive's list of members is longer than the limit, %u MiB",
				 ARCHIVE_MAX_LIST_BYTES >> 20);
	} else {
		ret = trace_fail(trace, error, "the zip archive is cut off or damaged: %s",
				 zip_error_strerror(&cause));
	}
	if (!archive->zip)
		zip_source_free(source);
	zip_error_fini(&cause);
	return ret;
}

/**
 * archive_has() - look for a member
 * @archive: an open archive
 * @name: the member's name
 *
 * Return: whether it is there.
 */
bool archive_has(const struct archive *archive, const char *name)
{
	return zip_name_locate(archive->zip, name, 0) >= 0;
}

/**
 * archive_count() - count members
 * @archive: an open archive
 * @prefix: how their names begin
 *
 * Return: how many there are.
 */
u32 archive_count(const struct archive *archive, const char *prefix)
{
	zip_int64_t entries = zip_get_num_entries(archive->zip, 0), i;
	u32 count = 0;

	for (i = 0; i < entries; i++)
		count += !strncmp(zip_get_name(archive->zip, i, 0) ?: "", prefix, strlen(prefix));
	return count;
}

static int fail_member(const struct archive *archive, struct srcdrv_error *error, const char *why)
{
	return trace_fail(archive->trace, error, "the archive is damaged at %s: %s",
			  archive->member_name.text, why);
}

/**
 * archive_begin_member() - choose what archive_read() reads
 * @archive: an open archive whose last member has been read to its end
 * @name: the member's name
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int archive_begin_member(struct archive *archive, const char *name, struct srcdrv_error *error)
{
	zip_stat_t status;

	archive->member_name = srcdrv_quote(srcdrv_span_of(name));
	if (!zip_stat(archive->zip, name, 0, &status))
		archive->member = zip_fopen(archive->zip, name, 0);
	if (!archive->member)
		return fail_member(archive, error, zip_strerror(archive->zip));
	archive->member_left = status.size;
	return 0;
}

/**
 * archive_read() - read the chosen member's next bytes
 * @archive: an open archive
 * @bytes: receives them
 * @size: how many are wanted; at least 1
 * @error: receives the reason for a failure
 *
 * Return: how many were read; 0 once the member has ended and its checksum is
 * right; or a negative error number.
 */
int archive_read(struct archive *archive, void *bytes, size_t size, struct srcdrv_error *error)
{
	zip_int64_t count;

	if (!archive->member)
		return 0;
	count = zip_fread(archive->member, bytes, size);
	if (count < 0)
		return fail_member(archive, error, zip_file_strerror(archive->member));
	/* The limit on the unpacked size relies on the sizes in the list. */
	if ((u64)count > archive->member_left || (!count && archive->member_left))
		return fail_member(archive, error, "its size is not the one listed");
	archive->member_left -= count;
	if (!count) {
		zip_fclose(archive->member);
		archive->member = NULL;
	}
	return count;
}

/**
 * archive_close() - release an archive
 * @archive: from archive_open(), whether or not that failed
 */
void archive_close(struct archive *archive)
{
	if (archive->member)
		zip_fclose(archive->member);
	if (archive->zip)
		zip_discard(archive->zip);
	zip_error_fini(&archive->io_error);
}
