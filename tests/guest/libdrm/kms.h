/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The libdrm tests. Each case runs in a process of its own, on 320x240 glass
 * with KS0644 chips, where a column's code is its colour component.
 */
#ifndef GUEST_KMS_H
#define GUEST_KMS_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define WIDTH	320
#define HEIGHT	240
#define COLUMNS	(3 * WIDTH)
#define MAX_PLANES	4
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

void check_equal(long long got, long long wanted, const char *what, const char *file, int line);
#define EQUAL(got, wanted)	check_equal(got, wanted, #got, __FILE__, __LINE__)
#define CHECK(condition)	check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
/* For calls that return a negative number and set errno. */
#define FAILS(call, error) \
	check_equal((call) < 0 ? errno : 0, error, #call, __FILE__, __LINE__)

struct kms {
	int fd;
	uint32_t crtc, connector, primary, second_plane;
	uint32_t planes[MAX_PLANES], plane_count;
	bool is_virtual;
	drmModeModeInfo mode;
	/* The bridge's directory in debugfs, and the CRTC's. */
	char bridge[96], crtc_debugfs[96];
};

struct buffer {
	uint32_t id, handle, pitch, offset;
	uint64_t modifier;
	size_t size;
	uint8_t *map;
};

struct line {
	unsigned int code[COLUMNS], uv[COLUMNS];
	char polarity[COLUMNS];
};

struct event {
	unsigned int sequence;
	long long time_us;
};

struct test {
	const char *name;
	void (*run)(struct kms *kms);
};

#define TEST(function)	{ #function, function }
extern const struct test object_tests[], timing_tests[], picture_tests[], host_tests[];
extern const struct test abuse_tests[], fault_tests[], dpms_tests[], flash_tests[], write_tests[];
extern const struct test host_fault_tests[], console_tests[], sequence_tests[];
extern const struct test scene_tests[], host_scene_tests[], bare_host_tests[], ltdc_tests[];
extern const struct test writeback_tests[];

void readers_of_a_foreign_host(struct kms *kms);

/* LONG in the environment picks the second. */
unsigned int effort(unsigned int quick, unsigned int thorough);
__attribute__((noreturn)) void skip(const char *reason);

void kms_open(struct kms *kms, const char *driver);
bool has_property(const struct kms *kms, uint32_t object, const char *name);
uint32_t property_id(const struct kms *kms, uint32_t object, const char *name);
uint64_t property_value(const struct kms *kms, uint32_t object, const char *name);
void atomic_add(const struct kms *kms, drmModeAtomicReq *request, uint32_t object,
		const char *name, uint64_t value);
int atomic_set(const struct kms *kms, uint32_t object, const char *name, uint64_t value,
	       uint32_t flags);
int set_dpms(const struct kms *kms, bool on);

struct buffer dumb_create(const struct kms *kms, uint32_t row_bytes, uint32_t rows);
int fb_add(const struct kms *kms, struct buffer *buffer, uint32_t width, uint32_t height,
	   uint32_t format);
struct buffer fb_solid(const struct kms *kms, uint32_t width, uint32_t height, uint32_t xrgb);
void fill(const struct buffer *buffer, uint32_t word);
void fill_random(const struct buffer *buffer);
uint32_t *pixel_at(const struct buffer *buffer, uint32_t x, uint32_t y);
uint32_t from_rgb565(uint32_t word);
int set_mode(const struct kms *kms, uint32_t fb, drmModeModeInfo *mode);
struct buffer show_solid(struct kms *kms, uint32_t xrgb);
struct event wait_event(const struct kms *kms);
struct event flip(const struct kms *kms, uint32_t fb);

int open_in(const char *directory, const char *name, int flags);
int put(const char *directory, const char *name, const char *text);
ssize_t read_all(int fd, void *buffer, size_t size);
bool file_has(const char *directory, const char *name, const char *text);
int read_columns(const struct kms *kms, struct line *line);
struct line read_line(const struct kms *kms, unsigned int number);
uint32_t line_pixel(const struct line *line, unsigned int x);
uint32_t glass_pixel(const struct kms *kms, unsigned int x, unsigned int y);
uint32_t crc_of_bytes(const void *bytes, size_t count);
int crc_open(const struct kms *kms);
uint32_t crc_read(int fd, unsigned int *frame);

#endif /* GUEST_KMS_H */
