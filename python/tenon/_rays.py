"""Batches of rays against the exact shapes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._document import Document

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Hits:
    """One row for each hit. Where a ray has no first hit, t is infinite, and the face and the site are -1."""

    t: Reals
    """The distance along the ray."""
    normals: Reals
    faces: Indices
    """Numbered within their part."""
    sites: Indices
    """The occurrence, the part and the body, for Tracer.path()."""


@dataclass(frozen=True, eq=False)
class Shots:
    """Everything along a batch of rays, ray after ray and in order along each."""

    ray_count: int
    hit_rays: Indices
    """The ray that each hit is on."""
    hits: Hits
    segment_rays: Indices
    segments: Reals
    """Where each stretch inside a solid starts and ends."""
    segment_sites: Indices

    def thickness(self) -> Reals:
        """For each ray, its length inside solids."""
        lengths = self.segments[:, 1] - self.segments[:, 0]
        return np.bincount(self.segment_rays, lengths, self.ray_count).astype(np.float64)


def _rays(origins: ArrayLike, directions: ArrayLike, t_min: ArrayLike, t_max: ArrayLike) -> Reals:
    starts, steps = np.broadcast_arrays(np.asarray(origins), np.asarray(directions))
    if starts.shape[-1:] != (3,):
        raise ValueError(f"origins and directions need three numbers each, not the shape {starts.shape}")
    rays = np.empty((*starts.shape[:-1], 8))
    rays[..., :3], rays[..., 3:6], rays[..., 6], rays[..., 7] = starts, steps, t_min, t_max
    return rays.reshape(-1, 8)


class Tracer:
    """A document prepared for rays. Each call uses all cores with the GIL released, and threads may share one.

    Origins and directions are broadcast against each other, and the rays are then numbered in C order.
    """

    def __init__(self, document: Document) -> None:
        self._handle = _native.Tracer(document._handle)

    def first_hits(
        self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0, t_max: ArrayLike = math.inf
    ) -> Hits:
        """The nearest hit of each ray. It is quickest if neighbours in the arrays are neighbours in space."""
        return Hits(*self._handle.first_hits(_rays(origins, directions, t_min, t_max)))

    def any_hits(
        self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0, t_max: ArrayLike = math.inf
    ) -> NDArray[np.bool_]:
        """Whether each ray hits anything."""
        return self._handle.any_hits(_rays(origins, directions, t_min, t_max))

    def shoot(
        self, origins: ArrayLike, directions: ArrayLike, *, t_min: ArrayLike = 0, t_max: ArrayLike = math.inf
    ) -> Shots:
        """Every hit, and every stretch inside a solid."""
        rays = _rays(origins, directions, t_min, t_max)
        hit_rays, hits, segment_rays, segments, sites = self._handle.shoot(rays)
        return Shots(len(rays), hit_rays, Hits(*hits), segment_rays, segments, sites)

    def path(self, site: ArrayLike) -> str:
        """The names from the root down to a hit's or a segment's body, such as "CART/WHEEL"."""
        occurrence, part, body = np.asarray(site).tolist()
        if part < 0:
            raise ValueError("that ray hit nothing")
        return self._handle.path(occurrence % 2**64, part, body)
