// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Showing a scene, and checking it against DRM's documented formulas. Unlike the
 * driver, this moves each pixel from its buffer to the glass, and uses floating point.
 */

#include "scene.h"

/* The codes of a whole frame. */
static uint8_t wanted[HEIGHT][WIDTH][3], found[HEIGHT][WIDTH][3];

struct scene_plane scene_plane(struct buffer buffer, uint32_t format, uint32_t width,
			       uint32_t height, uint32_t zpos)
{
	return (struct scene_plane){
		.buffer = buffer, .format = format, .width = width, .height = height,
		.rotation = DRM_MODE_ROTATE_0, .alpha = OPAQUE, .zpos = zpos,
	};
}

/* Noise on the primary plane, and everything else at its default. */
struct scene scene_plain(const struct kms *kms)
{
	struct buffer noise = fb_solid(kms, WIDTH, HEIGHT, 0);
	struct scene scene = {};
	unsigned int i;

	fill_random(&noise);
	scene.planes[0] = scene_plane(noise, DRM_FORMAT_XRGB8888, WIDTH, HEIGHT, 0);
	for (i = 1; i < kms->plane_count; i++)
		scene.planes[i] = scene_plane((struct buffer){}, 0, 0, 0,
					      kms->is_virtual ? 3 - i : i);
	return scene;
}

uint32_t blob_of(const struct kms *kms, const void *data, size_t size)
{
	uint32_t blob = 0;

	CHECK(!data || !drmModeCreatePropertyBlob(kms->fd, data, size, &blob));
	return blob;
}

static uint32_t matrix_blob(const struct kms *kms, const double *matrix)
{
	struct drm_color_ctm ctm;
	unsigned int i;

	if (!matrix)
		return 0;
	for (i = 0; i < 9; i++)
		ctm.matrix[i] = matrix[i] < 0 ? (uint64_t)(-matrix[i] * 0x1p32) | 1ULL << 63 :
						(uint64_t)(matrix[i] * 0x1p32);
	return blob_of(kms, &ctm, sizeof(ctm));
}

static bool lies_on_its_side(const struct scene_plane *plane)
{
	return plane->rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);
}

static void add_plane(const struct kms *kms, drmModeAtomicReq *request, uint32_t id,
		      const struct scene_plane *plane)
{
	bool sideways = lies_on_its_side(plane);

	atomic_add(kms, request, id, "FB_ID", plane->buffer.id);
	atomic_add(kms, request, id, "CRTC_ID", plane->buffer.id ? kms->crtc : 0);
	atomic_add(kms, request, id, "SRC_X", plane->src_x << 16);
	atomic_add(kms, request, id, "SRC_Y", plane->src_y << 16);
	atomic_add(kms, request, id, "SRC_W", plane->width << 16);
	atomic_add(kms, request, id, "SRC_H", plane->height << 16);
	atomic_add(kms, request, id, "CRTC_X", plane->x);
	atomic_add(kms, request, id, "CRTC_Y", plane->y);
	atomic_add(kms, request, id, "CRTC_W", sideways ? plane->height : plane->width);
	atomic_add(kms, request, id, "CRTC_H", sideways ? plane->width : plane->height);
	atomic_add(kms, request, id, "rotation", plane->rotation);
	atomic_add(kms, request, id, "alpha", plane->alpha);
	if (has_property(kms, id, "pixel blend mode"))
		atomic_add(kms, request, id, "pixel blend mode", plane->blend);
	if (has_property(kms, id, "zpos"))
		atomic_add(kms, request, id, "zpos", plane->zpos);
}

static uint64_t argb64_of(uint64_t xrgb)
{
	return 0x101 * (0xffULL << 48 | (xrgb & 0xff0000) << 16 | (xrgb & 0xff00) << 8 |
			(xrgb & 0xff));
}

void scene_show(struct kms *kms, const struct scene *scene)
{
	const size_t lut_bytes = LUT_SIZE * sizeof(*scene->gamma);
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	unsigned int i;

	atomic_add(kms, request, kms->connector, "CRTC_ID", kms->crtc);
	atomic_add(kms, request, kms->crtc, "ACTIVE", 1);
	atomic_add(kms, request, kms->crtc, "MODE_ID", blob_of(kms, &kms->mode, sizeof(kms->mode)));
	atomic_add(kms, request, kms->crtc, "DEGAMMA_LUT", blob_of(kms, scene->degamma, lut_bytes));
	atomic_add(kms, request, kms->crtc, "CTM", matrix_blob(kms, scene->matrix));
	atomic_add(kms, request, kms->crtc, "GAMMA_LUT", blob_of(kms, scene->gamma, lut_bytes));
	if (scene->background || has_property(kms, kms->crtc, "BACKGROUND_COLOR"))
		atomic_add(kms, request, kms->crtc, "BACKGROUND_COLOR",
			   argb64_of(scene->background));
	for (i = 0; i < kms->plane_count; i++)
		add_plane(kms, request, kms->planes[i], &scene->planes[i]);
	CHECK(!drmModeAtomicCommit(kms->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL));
	drmModeAtomicFree(request);
}

static uint32_t argb_at(const struct scene_plane *plane, uint32_t x, uint32_t y)
{
	const uint8_t *row = plane->buffer.map + y * plane->buffer.pitch;

	if (plane->format == DRM_FORMAT_RGB565)
		return 0xff000000 | from_rgb565(((const uint16_t *)row)[x]);
	return ((const uint32_t *)row)[x] | (plane->format == DRM_FORMAT_XRGB8888 ? 0xff000000 : 0);
}

static uint8_t nearest_code(double level)
{
	return level < 0 ? 0 : level > 255 ? 255 : level + 0.5;
}

static void blend(const struct scene_plane *plane, uint32_t argb, uint8_t *rgb)
{
	double plane_alpha = plane->alpha / 65535.0;
	double alpha = plane->blend == BLEND_NONE ? 1 : (argb >> 24) / 255.0;
	double weight = plane->blend == BLEND_COVERAGE ? plane_alpha * alpha : plane_alpha;
	unsigned int i;

	for (i = 0; i < 3; i++)
		rgb[i] = nearest_code(weight * (argb >> (16 - 8 * i) & 0xff) +
				      (1 - plane_alpha * alpha) * rgb[i]);
}

/* Reflects a point of the source, and then turns it counter-clockwise a quarter at a time. */
static void move_to_glass(const struct scene_plane *plane, int *x, int *y)
{
	int width = plane->width, height = plane->height, old;
	uint32_t turn;

	if (plane->rotation & DRM_MODE_REFLECT_X)
		*x = width - 1 - *x;
	if (plane->rotation & DRM_MODE_REFLECT_Y)
		*y = height - 1 - *y;
	for (turn = DRM_MODE_ROTATE_0; !(plane->rotation & turn); turn <<= 1) {
		old = *x;
		*x = *y;
		*y = width - 1 - old;
		old = width;
		width = height;
		height = old;
	}
	*x += plane->x;
	*y += plane->y;
}

static void draw_plane(const struct scene_plane *plane)
{
	uint32_t column, row;

	for (row = 0; row < plane->height; row++) {
		for (column = 0; column < plane->width; column++) {
			int x = column, y = row;

			move_to_glass(plane, &x, &y);
			if (x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)
				blend(plane,
				      argb_at(plane, plane->src_x + column, plane->src_y + row),
				      wanted[y][x]);
		}
	}
}

static unsigned int entry_of(const struct drm_color_lut *entry, unsigned int channel)
{
	return channel == 0 ? entry->red : channel == 1 ? entry->green : entry->blue;
}

/* Levels run from 0 to 255. */
static double look_up(const struct drm_color_lut *lut, unsigned int channel, double level)
{
	unsigned int low;

	level = level < 0 ? 0 : level > 255 ? 255 : level;
	if (!lut)
		return level;
	low = level < 255 ? level : 254;
	return (entry_of(&lut[low], channel) * (low + 1 - level) +
		entry_of(&lut[low + 1], channel) * (level - low)) / 257;
}

static void correct_color(const struct scene *scene, uint8_t *rgb)
{
	double linear[3], level;
	unsigned int i;

	for (i = 0; i < 3; i++)
		linear[i] = look_up(scene->degamma, i, rgb[i]);
	for (i = 0; i < 3; i++) {
		level = linear[i];
		if (scene->matrix)
			level = scene->matrix[3 * i] * linear[0] +
				scene->matrix[3 * i + 1] * linear[1] +
				scene->matrix[3 * i + 2] * linear[2];
		rgb[i] = nearest_code(look_up(scene->gamma, i, level));
	}
}

static void work_out(const struct kms *kms, const struct scene *scene)
{
	uint8_t (*pixels)[3] = &wanted[0][0];
	unsigned int zpos, i;

	for (i = 0; i < sizeof(wanted); i++)
		((uint8_t *)wanted)[i] = scene->background >> (16 - i % 3 * 8);
	for (zpos = 0; zpos < MAX_PLANES; zpos++)
		for (i = 0; i < kms->plane_count; i++)
			if (scene->planes[i].buffer.id && scene->planes[i].zpos == zpos)
				draw_plane(&scene->planes[i]);
	for (i = 0; i < WIDTH * HEIGHT && (scene->degamma || scene->matrix || scene->gamma); i++)
		correct_color(scene, pixels[i]);
}

/* Return: a pixel of the scene last checked, as XRGB8888. */
uint32_t scene_wanted_pixel(unsigned int x, unsigned int y)
{
	return wanted[y][x][0] << 16 | wanted[y][x][1] << 8 | wanted[y][x][2];
}

/* Each code's two voltages, from the "gamma" file. */
static void read_levels(const struct kms *kms, uint32_t uv[256][2])
{
	char text[8192] = "", *at = text;
	unsigned int code;

	CHECK(read_all(open_in(kms->bridge, "gamma", O_RDONLY), text, sizeof(text) - 1) > 0);
	at = strchr(at, '\n');
	for (code = 0; code < 256; code++) {
		EQUAL(strtoul(at + 1, &at, 10), code);
		uv[code][0] = strtoul(at + 1, &at, 10);
		uv[code][1] = strtoul(at + 1, &at, 10);
	}
}

/* Every column of the frame has the voltage of a code within @tolerance of the wanted one. */
static void check_voltages(const struct kms *kms, int tolerance)
{
	static uint32_t voltages[HEIGHT * COLUMNS];
	uint32_t uv[256][2];
	unsigned int i;

	read_levels(kms, uv);
	EQUAL(read_all(open_in(kms->bridge, "voltages", O_RDONLY), voltages, sizeof(voltages)),
	      sizeof(voltages));
	for (i = 0; i < ARRAY_SIZE(voltages); i++) {
		int ideal = ((uint8_t *)wanted)[i];
		int code = ideal < tolerance ? 0 : ideal - tolerance;

		while (code < 255 && uv[code][0] != voltages[i] && uv[code][1] != voltages[i])
			code++;
		((uint8_t *)found)[i] = code;
		if (abs(code - ideal) <= tolerance &&
		    (uv[code][0] == voltages[i] || uv[code][1] == voltages[i]))
			continue;
		printf("# line %u, column %u: %u uV is not code %d\n", i / COLUMNS, i % COLUMNS,
		       voltages[i], ideal);
		exit(1);
	}
}

/* Blending and a lone table of 8-bit levels are exact. Other colours may round either way. */
void scene_check(const struct kms *kms, const struct scene *scene)
{
	unsigned int y = random() % HEIGHT, i, frame;
	struct line line;
	int fd;

	work_out(kms, scene);
	check_voltages(kms, scene->degamma || scene->matrix);
	line = read_line(kms, y);
	for (i = 0; i < COLUMNS; i++)
		EQUAL(line.code[i], found[y][i / 3][i % 3]);
	if (!kms->is_virtual)
		return;
	fd = crc_open(kms);
	i = crc_read(fd, &frame);
	close(fd);
	EQUAL(i, crc_of_bytes(found, sizeof(found)));
}
