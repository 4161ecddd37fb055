// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Devices, properties, buffers and events. */

#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "kms.h"

static int open_driver(const char *driver)
{
	char path[32];
	int card;

	for (card = 0; card < 8; card++) {
		drmVersion *version;
		bool found;
		int fd;

		snprintf(path, sizeof(path), "/dev/dri/card%d", card);
		fd = open(path, O_RDWR | O_CLOEXEC);
		if (fd < 0)
			continue;
		version = drmGetVersion(fd);
		found = version && !strcmp(version->name, driver);
		drmFreeVersion(version);
		if (found)
			return fd;
		close(fd);
	}
	return -1;
}

void kms_open(struct kms *kms, const char *driver)
{
	drmModeConnector *connector;
	drmModePlaneRes *planes;
	drmModeRes *resources;
	struct stat node;

	kms->fd = open_driver(driver);
	CHECK(!fstat(kms->fd, &node));
	CHECK(!drmSetClientCap(kms->fd, DRM_CLIENT_CAP_ATOMIC, 1));
	resources = drmModeGetResources(kms->fd);
	planes = drmModeGetPlaneResources(kms->fd);
	CHECK(resources && planes && planes->count_planes >= 2);
	CHECK(planes->count_planes <= MAX_PLANES);
	connector = drmModeGetConnector(kms->fd, resources->connectors[0]);
	CHECK(connector && connector->count_modes);

	kms->crtc = resources->crtcs[0];
	kms->connector = connector->connector_id;
	kms->primary = planes->planes[0];
	kms->second_plane = planes->planes[1];
	kms->plane_count = planes->count_planes;
	memcpy(kms->planes, planes->planes, kms->plane_count * sizeof(*kms->planes));
	kms->is_virtual = !strcmp(driver, "srcdrv");
	kms->mode = connector->modes[0];
	EQUAL(kms->mode.hdisplay, WIDTH);
	snprintf(kms->bridge, sizeof(kms->bridge), "/sys/kernel/debug/srcdrv/%s",
		 kms->is_virtual ? "srcdrv_virt" : "source-driver");
	snprintf(kms->crtc_debugfs, sizeof(kms->crtc_debugfs), "/sys/kernel/debug/dri/%u/crtc-0",
		 minor(node.st_rdev));
}

/* Asking takes two slow calls, and a property keeps its id on every device that a test opens. */
static const char *property_name(const struct kms *kms, uint32_t id)
{
	static drmModePropertyPtr known[256];

	CHECK(id < ARRAY_SIZE(known));
	known[id] = known[id] ?: drmModeGetProperty(kms->fd, id);
	CHECK(known[id]);
	return known[id]->name;
}

/* Return: its id, or 0. */
static uint32_t find_property(const struct kms *kms, uint32_t object, const char *name,
			      uint64_t *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(kms->fd, object,
								  DRM_MODE_OBJECT_ANY);
	uint32_t i, id = 0;

	CHECK(all);
	for (i = 0; i < all->count_props && !id; i++) {
		if (!strcmp(property_name(kms, all->props[i]), name)) {
			id = all->props[i];
			*value = all->prop_values[i];
		}
	}
	drmModeFreeObjectProperties(all);
	return id;
}

bool has_property(const struct kms *kms, uint32_t object, const char *name)
{
	uint64_t value;

	return find_property(kms, object, name, &value);
}

uint32_t property_id(const struct kms *kms, uint32_t object, const char *name)
{
	uint64_t value;
	uint32_t id = find_property(kms, object, name, &value);

	check_equal(!!id, 1, name, __FILE__, __LINE__);
	return id;
}

uint64_t property_value(const struct kms *kms, uint32_t object, const char *name)
{
	uint64_t value = 0;

	check_equal(!!find_property(kms, object, name, &value), 1, name, __FILE__, __LINE__);
	return value;
}

void atomic_add(const struct kms *kms, drmModeAtomicReq *request, uint32_t object,
		const char *name, uint64_t value)
{
	CHECK(drmModeAtomicAddProperty(request, object, property_id(kms, object, name), value) > 0);
}

int atomic_set(const struct kms *kms, uint32_t object, const char *name, uint64_t value,
	       uint32_t flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	atomic_add(kms, request, object, name, value);
	ret = drmModeAtomicCommit(kms->fd, request, flags, NULL);
	drmModeAtomicFree(request);
	return ret;
}

int set_dpms(const struct kms *kms, bool on)
{
	return drmModeConnectorSetProperty(kms->fd, kms->connector,
					   property_id(kms, kms->connector, "DPMS"),
					   on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}

struct buffer dumb_create(const struct kms *kms, uint32_t row_bytes, uint32_t rows)
{
	struct buffer buffer = {};
	uint64_t size, offset;

	CHECK(!drmModeCreateDumbBuffer(kms->fd, row_bytes, rows, 8, 0, &buffer.handle,
				       &buffer.pitch, &size));
	CHECK(!drmModeMapDumbBuffer(kms->fd, buffer.handle, &offset));
	buffer.size = size;
	buffer.map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, offset);
	CHECK(buffer.map != MAP_FAILED);
	return buffer;
}

int fb_add(const struct kms *kms, struct buffer *buffer, uint32_t width, uint32_t height,
	   uint32_t format)
{
	struct drm_mode_fb_cmd2 request = {
		.width = width, .height = height, .pixel_format = format,
		.flags = buffer->modifier ? DRM_MODE_FB_MODIFIERS : 0,
		.handles = { buffer->handle }, .pitches = { buffer->pitch },
		.offsets = { buffer->offset }, .modifier = { buffer->modifier },
	};
	int ret = drmIoctl(kms->fd, DRM_IOCTL_MODE_ADDFB2, &request);

	buffer->id = request.fb_id;
	return ret;
}

void fill(const struct buffer *buffer, uint32_t word)
{
	size_t i;

	for (i = 0; i < buffer->size / 4; i++)
		((uint32_t *)buffer->map)[i] = word;
}

void fill_random(const struct buffer *buffer)
{
	size_t i;

	for (i = 0; i < buffer->size / 2; i++)
		((uint16_t *)buffer->map)[i] = random();
}

uint32_t *pixel_at(const struct buffer *buffer, uint32_t x, uint32_t y)
{
	return (uint32_t *)(buffer->map + buffer->offset + y * buffer->pitch) + x;
}

uint32_t from_rgb565(uint32_t word)
{
	uint32_t r = word >> 11 & 31, g = word >> 5 & 63, b = word & 31;

	return (r * 8 + r / 4) << 16 | (g * 4 + g / 16) << 8 | (b * 8 + b / 4);
}

struct buffer fb_solid(const struct kms *kms, uint32_t width, uint32_t height, uint32_t xrgb)
{
	struct buffer buffer = dumb_create(kms, 4 * width, height);

	fill(&buffer, xrgb);
	CHECK(!fb_add(kms, &buffer, width, height, DRM_FORMAT_XRGB8888));
	return buffer;
}

int set_mode(const struct kms *kms, uint32_t fb, drmModeModeInfo *mode)
{
	uint32_t connector = kms->connector;

	return drmModeSetCrtc(kms->fd, kms->crtc, fb, 0, 0, &connector, 1, mode);
}

struct buffer show_solid(struct kms *kms, uint32_t xrgb)
{
	struct buffer buffer = fb_solid(kms, WIDTH, HEIGHT, xrgb);

	CHECK(!set_mode(kms, buffer.id, &kms->mode));
	return buffer;
}

struct event wait_event(const struct kms *kms)
{
	struct pollfd readable = { kms->fd, POLLIN, 0 };
	struct drm_event_vblank event;

	EQUAL(poll(&readable, 1, 20000), 1);
	EQUAL(read(kms->fd, &event, sizeof(event)), sizeof(event));
	EQUAL(event.crtc_id, kms->crtc);
	return (struct event){ event.sequence, event.tv_sec * 1000000LL + event.tv_usec };
}

struct event flip(const struct kms *kms, uint32_t fb)
{
	CHECK(!drmModePageFlip(kms->fd, kms->crtc, fb, DRM_MODE_PAGE_FLIP_EVENT, NULL));
	return wait_event(kms);
}
