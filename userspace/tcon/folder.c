// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A record in the folder has the checksum of each file as it was written. A file that differs from
 * it is the user's work, and so is any file of an earlier release, which kept no record. Such a
 * file either stays, or is copied to NAME.edited before it is replaced.
 */

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "io/output.h"
#include "tcon/folder.h"

#define RECORD		".srcdrv-written"
#define FNV_BASIS	0xcbf29ce484222325ULL
#define FNV_PRIME	0x100000001b3ULL

/* An output, and the name that it keeps a pointer to. */
struct draft {
	struct output output;
	char path[PATH_MAX];
};

static bool join(char *path, const char *folder, const char *name)
{
	return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

static FILE *open_in(const char *folder, const char *name)
{
	char path[PATH_MAX];
	struct stat status;

	if (!join(path, folder, name) || stat(path, &status) || !S_ISREG(status.st_mode))
		return NULL;
	return fopen(path, "r");
}

bool folder_has(const char *folder, const char *name)
{
	char path[PATH_MAX];
	struct stat status;

	return join(path, folder, name) && !lstat(path, &status);
}

bool folder_has_record(const char *folder)
{
	return folder_has(folder, RECORD);
}

static u64 sum_of_text(const char *text)
{
	u64 sum = FNV_BASIS;

	for (; *text; text++)
		sum = (sum ^ (u8)*text) * FNV_PRIME;
	return sum;
}

static u64 sum_of_file(FILE *file)
{
	u64 sum = FNV_BASIS;
	int byte;

	while ((byte = getc(file)) != EOF)
		sum = (sum ^ byte) * FNV_PRIME;
	return sum;
}

/* Return: the checksum of a file as it was last written, or 0 if that is not known. */
static u64 recorded_sum(const char *folder, const char *wanted)
{
	FILE *record = open_in(folder, RECORD);
	unsigned long long sum, found = 0;
	char name[64];

	while (record && fscanf(record, "%llx %63s", &sum, name) == 2)
		if (!strcmp(name, wanted))
			found = sum;
	if (record)
		fclose(record);
	return found;
}

static int open_draft(struct draft *draft, const char *folder, const char *name,
		      struct srcdrv_error *error)
{
	if (!join(draft->path, folder, name))
		return srcdrv_fail(error, -EINVAL, "--project: the folder's name is too long");
	return output_open(&draft->output, draft->path, error);
}

static int draft_copy(struct draft *draft, const char *folder, const char *name, FILE *old,
		      struct srcdrv_error *error)
{
	char copy[96];
	int byte, ret;
	u32 i;

	snprintf(copy, sizeof(copy), "%s.edited", name);
	for (i = 2; folder_has(folder, copy); i++)
		snprintf(copy, sizeof(copy), "%s.edited-%u", name, i);
	ret = open_draft(draft, folder, copy, error);
	if (ret)
		return ret;
	rewind(old);
	while ((byte = getc(old)) != EOF)
		putc(byte, draft->output.file);
	if (ferror(old))
		return srcdrv_fail(error, -EIO, "--project: cannot read %s", name);
	return output_flush(&draft->output, error);
}

/* A file that needs no change gets no draft, so that make does not build it again. */
static int draft_file(struct draft *copy, struct draft *draft, const char *folder,
		      const struct folder_file *file, tcon_say say, struct srcdrv_error *error)
{
	u64 new = sum_of_text(file->text), written = recorded_sum(folder, file->name), now = 0;
	FILE *old = open_in(folder, file->name);
	bool stays = false;
	int ret = 0;

	if (!old && folder_has(folder, file->name))
		return srcdrv_fail(error, -EIO, "--project: cannot read the folder's %s",
				   file->name);
	if (old) {
		now = sum_of_file(old);
		stays = now == new || (file->may_stay && written == new);
		if (!stays && now != written)
			ret = draft_copy(copy, folder, file->name, old, error);
		fclose(old);
	}
	if (stays && now != new)
		say("note: %s was edited and is kept; delete it to get a new one", file->name);
	if (!ret && !stays)
		ret = open_draft(draft, folder, file->name, error);
	if (ret || stays)
		return ret;
	fputs(file->text, draft->output.file);
	return output_flush(&draft->output, error);
}

/**
 * folder_write() - write files that belong together; none replaces an old one until all are whole
 * @folder: it must exist
 * @files: at most FOLDER_MAX_FILES
 * @count: how many
 * @say: takes a note on each edited file
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int folder_write(const char *folder, const struct folder_file *files, u32 count, tcon_say say,
		 struct srcdrv_error *error)
{
	/* The copies of edited files, then the files, and last the record. */
	struct draft drafts[2 * FOLDER_MAX_FILES + 1] = {}, *record = &drafts[2 * count];
	int ret = open_draft(record, folder, RECORD, error);
	u32 i;

	for (i = 0; i < count && !ret; i++) {
		ret = draft_file(&drafts[i], &drafts[count + i], folder, &files[i], say, error);
		fprintf(record->output.file, "%016llx %s\n",
			(unsigned long long)sum_of_text(files[i].text), files[i].name);
	}
	if (!ret)
		ret = output_flush(&record->output, error);
	for (i = 0; i <= 2 * count; i++) {
		bool drafted = drafts[i].output.file;

		if (drafted && !ret)
			ret = output_commit(&drafts[i].output, error);
		if (drafted && !ret && i < count)
			say("note: %s may have been edited, so the old one is now %s",
			    files[i].name, strrchr(drafts[i].path, '/') + 1);
		output_discard(&drafts[i].output);
	}
	return ret;
}
