/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Descriptions: key=value texts that stand in for a built-in part, such as a
 * source driver. One table of fields reads, prints and bounds each kind of part.
 *
 *     setting --> srcdrv_part_select() --> built-in part
 *                        |
 *                        +--> the front end's loader fetches the text
 *                                  |
 *                                  +--> srcdrv_part_parse() --> part in a store
 */
#ifndef SRCDRV_DESCRIPTION_H
#define SRCDRV_DESCRIPTION_H

#include <srcdrv/mode.h>

#define SRCDRV_MAX_DESCRIPTION	16384	/* bytes of text */
#define SRCDRV_MAX_FIELDS	128

/* A bit for each row of a table of fields. */
struct srcdrv_field_set {
	u32 words[SRCDRV_MAX_FIELDS / 32];
};

/**
 * struct srcdrv_origin - where a part comes from; the first member of every part
 * @file: the value of the setting that loads it again; NULL for a built-in part
 * @like: the name of the built-in part that filled its gaps, or NULL
 * @borrowed: the fields with SRCDRV_FIELD_LIMIT whose values are that part's
 */
struct srcdrv_origin {
	const char *file;
	const char *like;
	struct srcdrv_field_set borrowed;
};

/**
 * struct srcdrv_store - the memory of one part that was read from a text
 * @used: how many of @words are taken
 * @words: the part, and then the names and lists that it points to
 *
 * The part is valid for as long as its store stays where it is. A store is too
 * large for a kernel stack, and must not be copied.
 */
struct srcdrv_store {
	size_t used;
	u64 words[768];
};

/**
 * struct srcdrv_reading - a description that is being read
 * @format: its kind
 * @store: its memory
 * @part: the part so far; it starts as a copy of @like, or as zeros
 * @like: the built-in part that it is like, or NULL
 * @given: the fields that the text has set
 * @error: receives the reason for a failure
 */
struct srcdrv_reading {
	const struct srcdrv_format *format;
	struct srcdrv_store *store;
	void *part;
	const void *like;
	struct srcdrv_field_set given;
	struct srcdrv_error *error;
};

struct srcdrv_field;

/**
 * struct srcdrv_field_type - how a kind of value is written
 * @parse: sets the field in the reading's part; returns 0 or -EINVAL
 * @print: writes the value as @parse reads it, in pieces of under 64 bytes
 */
struct srcdrv_field_type {
	int (*parse)(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		     struct srcdrv_span value);
	void (*print)(const struct srcdrv_field *field, const void *part,
		      const struct srcdrv_out *out);
};

/* A text without "like" may leave it out. */
#define SRCDRV_FIELD_OPTIONAL	0x1
/* Verdicts rest on it, so reports say when it is borrowed. */
#define SRCDRV_FIELD_LIMIT	0x2
/* For names and times: it may be "none". */
#define SRCDRV_FIELD_NONE	0x4
/* For times: it may count clocks. */
#define SRCDRV_FIELD_CLOCKS	0x8

/**
 * struct srcdrv_field - one key of a description; <srcdrv/fields.h> has the usual types
 * @key: in lower case
 * @type: its form
 * @offset: of its member in the part
 * @flags: SRCDRV_FIELD_*
 * @min: the least value, in the member's unit
 * @max: the greatest
 * @words: a flag's two words, or the only values that a number may have; then NULL
 * @heading: a comment to print above it, or NULL
 */
struct srcdrv_field {
	const char *key;
	const struct srcdrv_field_type *type;
	u32 offset;
	u32 flags;
	s32 min;
	s32 max;
	const char *const *words;
	const char *heading;
};

/**
 * struct srcdrv_format - a kind of part
 * @setting: the setting that names one, such as "chip"
 * @suffix: how the name of its file ends, such as ".chip"
 * @size: of the part's structure, which begins with a &struct srcdrv_origin
 * @fields: its keys; the first is "name"
 * @field_count: at most SRCDRV_MAX_FIELDS
 * @builtin: returns the built-in parts from index 0, and then NULL
 * @adapt: fills in what follows from other fields, and may fail; or NULL
 * @check: refuses fields that contradict each other; it runs last
 */
struct srcdrv_format {
	const char *setting;
	const char *suffix;
	size_t size;
	const struct srcdrv_field *fields;
	u32 field_count;
	const void *(*builtin)(u32 index);
	int (*adapt)(struct srcdrv_reading *reading);
	int (*check)(const void *part, struct srcdrv_error *error);
};

/**
 * struct srcdrv_loader - a front end's way to the descriptions that settings name
 * @load: gives the part for a value that is no built-in's name, and keeps owning
 *	it. Returns 0, -ENOENT without a message if the value is a bare name that
 *	no file has, or another negative error number with a message.
 * @load_mode: a stand-in for srcdrv_mode_parse() that knows more forms; or NULL
 * @overridden: BIT() of each setting that will be given again later, so that a
 *	file which it names here need not exist
 */
struct srcdrv_loader {
	int (*load)(struct srcdrv_loader *loader, const struct srcdrv_format *format,
		    struct srcdrv_span name, const void **part, struct srcdrv_error *error);
	int (*load_mode)(struct srcdrv_loader *loader, struct srcdrv_span value,
			 struct srcdrv_mode *mode, struct srcdrv_error *error);
	u32 overridden;
};

/* The member of a part that a field stands for. */
static inline void *srcdrv_field_at(const struct srcdrv_field *field, const void *part)
{
	return (char *)part + field->offset;
}

const char *srcdrv_part_name(const struct srcdrv_format *format, const void *part);
const void *srcdrv_part_find(const struct srcdrv_format *format, struct srcdrv_span name);
bool srcdrv_part_has_suffix(const struct srcdrv_format *format, struct srcdrv_span value);
bool srcdrv_part_is_path(const struct srcdrv_format *format, struct srcdrv_span value);
int srcdrv_part_select(const struct srcdrv_format *format, struct srcdrv_span value,
		       struct srcdrv_loader *loader, const void **part, struct srcdrv_error *error);
const char *srcdrv_part_setting(const struct srcdrv_format *format, const void *part);

const void *srcdrv_part_parse(const struct srcdrv_format *format, struct srcdrv_store *store,
			      const char *file, struct srcdrv_span text,
			      struct srcdrv_error *error);
void srcdrv_part_print(const struct srcdrv_format *format, const void *part,
		       const struct srcdrv_out *out);
bool srcdrv_part_borrows(const struct srcdrv_format *format, const void *part, size_t offset);
void srcdrv_part_print_borrowed(const struct srcdrv_format *format, const void *part,
				const char *separator, const struct srcdrv_out *out);
int srcdrv_field_find(const struct srcdrv_format *format, struct srcdrv_span key);

/* For field types and for &srcdrv_format.adapt. */
bool srcdrv_cut_item(struct srcdrv_span *rest, const char *separators, struct srcdrv_span *item);
bool srcdrv_reading_has(const struct srcdrv_reading *reading, size_t offset);
void *srcdrv_reading_alloc(struct srcdrv_reading *reading, size_t size);
char *srcdrv_reading_keep(struct srcdrv_reading *reading, struct srcdrv_span text);

#endif /* SRCDRV_DESCRIPTION_H */
