"""Files that are embedded in a page."""

import base64
from pathlib import Path

# Not from `mimetypes`, which on Windows reads whatever other programs have put in the registry.
_MIME_TYPES = {
    **{f".{name}": f"image/{name}" for name in ("avif", "bmp", "gif", "png", "tiff", "webp")},
    **dict.fromkeys((".jpg", ".jpeg", ".jpe", ".jfif"), "image/jpeg"),
    **{f".{name}": f"font/{name}" for name in ("otf", "ttf", "woff", "woff2")},
    ".css": "text/css",
    ".ico": "image/vnd.microsoft.icon",
    ".svg": "image/svg+xml",
    ".tif": "image/tiff",
}


def data_url(path: Path) -> str:
    kind = _MIME_TYPES.get(path.suffix.lower(), "application/octet-stream")
    return f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"
