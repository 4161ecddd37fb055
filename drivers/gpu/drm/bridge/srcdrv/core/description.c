// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and prints a part's description by its table of fields. The text is not trusted. */

#include <srcdrv/description.h>

#define FNV_BASIS	0xcbf29ce484222325ULL
#define FNV_PRIME	0x100000001b3ULL

static bool set_has(const struct srcdrv_field_set *set, u32 row)
{
	return set->words[row / 32] >> row % 32 & 1;
}

static void set_add(struct srcdrv_field_set *set, u32 row)
{
	set->words[row / 32] |= 1U << row % 32;
}

static bool set_has_member(const struct srcdrv_format *format, const struct srcdrv_field_set *set,
			   size_t offset)
{
	u32 row;

	for (row = 0; row < format->field_count; row++)
		if (format->fields[row].offset == offset)
			return set_has(set, row);
	return false;
}

/**
 * srcdrv_part_name() - a part's own name
 * @format: its kind
 * @part: built in or loaded
 *
 * Return: the name.
 */
const char *srcdrv_part_name(const struct srcdrv_format *format, const void *part)
{
	return *(const char **)srcdrv_field_at(format->fields, part);
}

/**
 * srcdrv_part_setting() - the value of the setting that selects a part again
 * @format: its kind
 * @part: built in or loaded
 *
 * Return: a built-in part's name, or the name of a loaded one's file.
 */
const char *srcdrv_part_setting(const struct srcdrv_format *format, const void *part)
{
	const struct srcdrv_origin *origin = part;

	return origin->file ?: srcdrv_part_name(format, part);
}

/**
 * srcdrv_part_find() - look a built-in part up
 * @format: its kind
 * @name: in any letter case
 *
 * Return: the part, or NULL.
 */
const void *srcdrv_part_find(const struct srcdrv_format *format, struct srcdrv_span name)
{
	const void *part;
	u32 i;

	for (i = 0; (part = format->builtin(i)); i++)
		if (srcdrv_span_is(name, srcdrv_part_name(format, part)))
			break;
	return part;
}

static int refuse_name(const struct srcdrv_format *format, const char *key, struct srcdrv_span name,
		       struct srcdrv_error *error)
{
	const void *part;
	u32 i;

	srcdrv_error_set(error, "%s: %s is not one of", key, srcdrv_quote(name).text);
	for (i = 0; (part = format->builtin(i)); i++)
		srcdrv_error_append(error, "%s %s", i ? "," : "", srcdrv_part_name(format, part));
	return -EINVAL;
}

/**
 * srcdrv_part_has_suffix() - whether a name ends as the files of a kind of part do
 * @format: the kind of part
 * @value: the name, in any letter case
 *
 * Return: true if it does.
 */
bool srcdrv_part_has_suffix(const struct srcdrv_format *format, struct srcdrv_span value)
{
	size_t len = strlen(format->suffix);

	return value.len >= len && !strncasecmp(value.at + value.len - len, format->suffix, len);
}

/**
 * srcdrv_part_is_path() - whether a setting's value is a file's name rather than a part's
 * @format: the kind of part
 * @value: the value
 *
 * Return: true if it has a slash, or ends in the format's suffix.
 */
bool srcdrv_part_is_path(const struct srcdrv_format *format, struct srcdrv_span value)
{
	return memchr(value.at, '/', value.len) || srcdrv_part_has_suffix(format, value);
}

/* A file's name without its folders and its suffix. */
static struct srcdrv_span stem_of(const struct srcdrv_format *format, struct srcdrv_span path)
{
	struct srcdrv_span stem;

	while (srcdrv_span_cut(&path, "/", &stem))
		;
	if (srcdrv_part_has_suffix(format, stem))
		stem.len -= strlen(format->suffix);
	return stem;
}

static bool same_text(struct srcdrv_span a, struct srcdrv_span b)
{
	return a.len == b.len && !strncasecmp(a.at, b.at, a.len);
}

/* The folder does not count, so that a board takes back a config that was edited on a PC. */
static bool names_loaded_part(const struct srcdrv_format *format, struct srcdrv_span value,
			      const void *part)
{
	const struct srcdrv_origin *origin = part;
	struct srcdrv_span stem = stem_of(format, value);

	return origin && origin->file &&
	       (same_text(stem, stem_of(format, srcdrv_span_of(origin->file))) ||
		same_text(stem, srcdrv_span_of(srcdrv_part_name(format, part))));
}

/**
 * srcdrv_part_select() - find the part that a setting names
 * @format: its kind
 * @value: a built-in part's name, or whatever @loader takes
 * @loader: without one, the only loaded part that can be named is the one in use
 * @part: the part in use, or NULL; receives the new one
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_part_select(const struct srcdrv_format *format, struct srcdrv_span value,
		       struct srcdrv_loader *loader, const void **part, struct srcdrv_error *error)
{
	const void *found = srcdrv_part_find(format, value);
	int ret = found ? 0 : -ENOENT;

	if (!found && loader)
		ret = loader->load(loader, format, value, &found, error);
	else if (!found && names_loaded_part(format, value, *part))
		return 0;
	if (!ret) {
		*part = found;
		return 0;
	}
	if (ret != -ENOENT)
		return -EINVAL;
	if (!loader && srcdrv_part_is_path(format, value))
		return srcdrv_fail(error, -EINVAL, "%s: %s is not the one in use, and no file can be loaded here",
				   format->setting, srcdrv_quote(value).text);
	refuse_name(format, format->setting, value, error);
	if (loader)
		srcdrv_error_append(error, ", or a %s file", format->suffix);
	return -EINVAL;
}

/**
 * srcdrv_reading_has() - whether the text has given a field
 * @reading: the description being read
 * @offset: of the field's member in the part
 *
 * Return: false if it was left out.
 */
bool srcdrv_reading_has(const struct srcdrv_reading *reading, size_t offset)
{
	return set_has_member(reading->format, &reading->given, offset);
}

/**
 * srcdrv_reading_alloc() - take memory that lasts as long as the part
 * @reading: the description being read
 * @size: in bytes
 *
 * Return: zeros, or NULL with the reading's error set.
 */
void *srcdrv_reading_alloc(struct srcdrv_reading *reading, size_t size)
{
	struct srcdrv_store *store = reading->store;
	u64 *memory = store->words + store->used;
	size_t words = DIV_ROUND_UP(size, sizeof(*memory));

	if (words > ARRAY_SIZE(store->words) - store->used) {
		srcdrv_error_set(reading->error,
				 "the names and lists take more than the limit of %zu bytes; leave out the lines that later ones override",
				 sizeof(store->words));
		return NULL;
	}
	store->used += words;
	return memset(memory, 0, words * sizeof(*memory));
}

/**
 * srcdrv_reading_keep() - copy a name, so that it lasts as long as the part
 * @reading: the description being read
 * @text: the name
 *
 * Return: a string, or NULL with the reading's error set.
 */
char *srcdrv_reading_keep(struct srcdrv_reading *reading, struct srcdrv_span text)
{
	char *copy = srcdrv_reading_alloc(reading, text.len + 1);

	return copy ? memcpy(copy, text.at, text.len) : NULL;
}

/**
 * srcdrv_cut_item() - take a key, a value or an item of a list, without its quotes
 * @rest: as for srcdrv_span_cut()
 * @separators: likewise
 * @item: receives the text before the separator
 *
 * Return: whether there was a separator.
 */
bool srcdrv_cut_item(struct srcdrv_span *rest, const char *separators, struct srcdrv_span *item)
{
	bool more = srcdrv_span_cut(rest, separators, item);

	if (item->len && (item->at[0] == '"' || item->at[0] == '\'')) {
		item->at++;
		item->len--;
	}
	if (item->len && (item->at[item->len - 1] == '"' || item->at[item->len - 1] == '\''))
		item->len--;
	*item = srcdrv_span_trim(*item);
	return more;
}

/**
 * srcdrv_field_find() - look a field up by its key
 * @format: the kind of part
 * @key: in any letter case
 *
 * Return: its row in the table, or -ENOENT.
 */
int srcdrv_field_find(const struct srcdrv_format *format, struct srcdrv_span key)
{
	u32 row;

	for (row = 0; row < format->field_count; row++)
		if (srcdrv_span_is(key, format->fields[row].key))
			return row;
	return -ENOENT;
}

static int take_like(struct srcdrv_reading *reading, struct srcdrv_span key,
		     struct srcdrv_span value)
{
	if (!srcdrv_span_is(key, "like"))
		return 0;
	reading->like = srcdrv_part_find(reading->format, value);
	return reading->like ? 0 : refuse_name(reading->format, "like", value, reading->error);
}

/* A printed part gives every key, so it also lists those that are not its own. */
static int take_borrowed(struct srcdrv_reading *reading, struct srcdrv_span value)
{
	struct srcdrv_origin *origin = reading->part;
	struct srcdrv_span key;

	origin->borrowed = (struct srcdrv_field_set){};
	if (srcdrv_span_is(value, "none"))
		return 0;
	if (!reading->like)
		return srcdrv_fail(reading->error, -EINVAL, "borrowed: %s needs a line like=NAME",
				   srcdrv_quote(value).text);
	while (value.len) {
		int row;

		srcdrv_cut_item(&value, ",", &key);
		row = srcdrv_field_find(reading->format, key);
		if (row < 0)
			return srcdrv_fail(reading->error, -EINVAL,
					   "borrowed: %s is not a key of a %s file",
					   srcdrv_quote(key).text, reading->format->setting);
		set_add(&origin->borrowed, row);
	}
	return 0;
}

static int take_field(struct srcdrv_reading *reading, struct srcdrv_span key,
		      struct srcdrv_span value)
{
	const struct srcdrv_format *format = reading->format;
	int row = srcdrv_field_find(format, key);

	if (srcdrv_span_is(key, "like"))
		return 0;
	if (srcdrv_span_is(key, "borrowed"))
		return take_borrowed(reading, value);
	if (row < 0)
		return srcdrv_fail(reading->error, -EINVAL,
				   "%s is not a key of a %s file; 'srcdrv chips %s' shows them all",
				   srcdrv_quote(key).text, format->setting,
				   srcdrv_part_name(format, format->builtin(0)));
	set_add(&reading->given, row);
	return format->fields[row].type->parse(&format->fields[row], reading, value);
}

static int each_line(struct srcdrv_reading *reading, struct srcdrv_span text,
		     int (*take)(struct srcdrv_reading *reading, struct srcdrv_span key,
				 struct srcdrv_span value))
{
	struct srcdrv_span line, pair, key, value;
	u32 number;
	int ret;

	for (number = 1; text.len; number++) {
		srcdrv_span_cut(&text, "\n", &line);
		srcdrv_span_cut(&line, "#", &pair);
		if (!pair.len)
			continue;
		if (srcdrv_cut_item(&pair, "=", &key)) {
			srcdrv_cut_item(&pair, "", &value);
			ret = take(reading, key, value);
		} else {
			ret = srcdrv_fail(reading->error, -EINVAL, "%s is not key=value",
					  srcdrv_quote(key).text);
		}
		if (ret) {
			srcdrv_error_prefix(reading->error, "line %u: ", number);
			return ret;
		}
	}
	return 0;
}

static int require_fields(const struct srcdrv_reading *reading)
{
	const struct srcdrv_format *format = reading->format;
	u32 row;

	for (row = 0; !reading->like && row < format->field_count; row++)
		if (!(format->fields[row].flags & SRCDRV_FIELD_OPTIONAL) &&
		    !set_has(&reading->given, row))
			return srcdrv_fail(reading->error, -EINVAL,
					   "%s: not given; give it, or borrow what is missing with a line such as like=%s",
					   format->fields[row].key,
					   srcdrv_part_name(format, format->builtin(0)));
	return 0;
}

static __printf(2, 0) void hash_text(void *context, const char *format, va_list args)
{
	u64 *hash = context;
	char piece[64], *c;

	vsnprintf(piece, sizeof(piece), format, args);
	for (c = piece; *c; c++)
		*hash = (*hash ^ (u8)*c) * FNV_PRIME;
}

/* Values are compared by a hash of their text, so that no type needs a comparison of its own. */
static u64 hash_value(const struct srcdrv_field *field, const void *part)
{
	u64 hash = FNV_BASIS;
	const struct srcdrv_out out = { hash_text, &hash };

	field->type->print(field, part, &out);
	return hash;
}

/* A limit is borrowed if it was left out or listed as borrowed, and is still the other part's. */
static void find_borrowed(const struct srcdrv_reading *reading)
{
	const struct srcdrv_format *format = reading->format;
	struct srcdrv_origin *origin = reading->part;
	const struct srcdrv_field_set listed = origin->borrowed;
	u32 row;

	origin->borrowed = (struct srcdrv_field_set){};
	for (row = 0; reading->like && row < format->field_count; row++) {
		const struct srcdrv_field *field = &format->fields[row];

		if (field->flags & SRCDRV_FIELD_LIMIT &&
		    (!set_has(&reading->given, row) || set_has(&listed, row)) &&
		    hash_value(field, reading->part) == hash_value(field, reading->like))
			set_add(&origin->borrowed, row);
	}
}

static int check_text(struct srcdrv_span *text, struct srcdrv_error *error)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	size_t mark = sizeof(byte_order_mark) - 1;

	if (text->len > SRCDRV_MAX_DESCRIPTION)
		return srcdrv_fail(error, -EINVAL, "the text has %zu bytes, above the limit of %u",
				   text->len, SRCDRV_MAX_DESCRIPTION);
	if (memchr(text->at, '\0', text->len))
		return srcdrv_fail(error, -EINVAL, "this is not plain text; save it as UTF-8");
	if (text->len >= mark && !memcmp(text->at, byte_order_mark, mark))
		*text = (struct srcdrv_span){ text->at + mark, text->len - mark };
	return 0;
}

/**
 * srcdrv_part_parse() - read a description
 * @format: its kind
 * @store: receives the part; whatever it held before is lost, even on failure
 * @file: becomes &srcdrv_origin.file, and so must last as long as @store
 * @text: key=value lines; '#' starts a comment, and a later line overrides an earlier
 * @error: receives the reason for a failure, with the line's number if one line is at fault
 *
 * Return: the part, which the rest of the core can trust, or NULL.
 */
const void *srcdrv_part_parse(const struct srcdrv_format *format, struct srcdrv_store *store,
			      const char *file, struct srcdrv_span text,
			      struct srcdrv_error *error)
{
	struct srcdrv_reading reading = { .format = format, .store = store, .error = error };
	struct srcdrv_origin *origin;

	store->used = 0;
	origin = srcdrv_reading_alloc(&reading, format->size);
	reading.part = origin;
	if (!origin || check_text(&text, error) || each_line(&reading, text, take_like))
		return NULL;
	if (reading.like) {
		memcpy(reading.part, reading.like, format->size);
		origin->like = srcdrv_part_name(format, reading.like);
	}
	origin->file = file;
	if (each_line(&reading, text, take_field) || require_fields(&reading))
		return NULL;
	if (format->adapt && format->adapt(&reading))
		return NULL;
	find_borrowed(&reading);
	return format->check(reading.part, error) ? NULL : reading.part;
}

/**
 * srcdrv_part_borrows() - whether a limit is another part's
 * @format: the kind of part
 * @part: built in or loaded
 * @offset: of the limit's member in the part
 *
 * Return: true if the description took it from the part in &srcdrv_origin.like.
 */
bool srcdrv_part_borrows(const struct srcdrv_format *format, const void *part, size_t offset)
{
	const struct srcdrv_origin *origin = part;

	return set_has_member(format, &origin->borrowed, offset);
}

/**
 * srcdrv_part_print_borrowed() - list the keys of the limits that are another part's
 * @format: the kind of part
 * @part: built in or loaded
 * @separator: goes between the keys
 * @out: receives them, or "none", without a newline
 */
void srcdrv_part_print_borrowed(const struct srcdrv_format *format, const void *part,
				const char *separator, const struct srcdrv_out *out)
{
	const struct srcdrv_origin *origin = part;
	u32 row, count = 0;

	for (row = 0; row < format->field_count; row++)
		if (set_has(&origin->borrowed, row))
			srcdrv_print(out, "%s%s", count++ ? separator : "",
				     format->fields[row].key);
	if (!count)
		srcdrv_print(out, "none");
}

/**
 * srcdrv_part_print() - write a part's whole description, as srcdrv_part_parse() reads it
 * @format: its kind
 * @part: built in or loaded
 * @out: receives the text
 */
void srcdrv_part_print(const struct srcdrv_format *format, const void *part,
		       const struct srcdrv_out *out)
{
	const struct srcdrv_origin *origin = part;
	const struct srcdrv_field *field;

	for (field = format->fields; field < format->fields + format->field_count; field++) {
		if (field->heading)
			srcdrv_print(out, "\n# %s\n", field->heading);
		srcdrv_print(out, "%s=", field->key);
		field->type->print(field, part, out);
		srcdrv_print(out, "\n");
	}
	if (!origin->like)
		return;
	srcdrv_print(out, "\n# Limits that come from another part; take out each one that you confirm\n");
	srcdrv_print(out, "like=%s\nborrowed=", origin->like);
	srcdrv_part_print_borrowed(format, part, ",", out);
	srcdrv_print(out, "\n");
}
