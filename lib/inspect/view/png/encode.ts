/** The PNG file format, for opaque pictures. */

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [BIT_DEPTH, TRUE_COLOUR, NO_FILTER] = [8, 2, 0];

function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value >>> 1 ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ crc >>> 8;
  return ~crc;
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  view.setInt32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** `rgb` has three bytes a pixel, row by row from the top. Returns the file in parts. */
export async function encodePng(rgb: Uint8Array, width: number): Promise<Uint8Array[]> {
  const stride = 3 * width;
  const height = rgb.length / stride;
  const rows = new Uint8Array(height * (stride + 1)).fill(NO_FILTER);
  for (let y = 0; y < height; y++) {
    rows.set(rgb.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  }
  const deflated = new Blob([rows]).stream().pipeThrough(new CompressionStream("deflate"));
  const size = [width, height].flatMap((n) => [n >>> 24, n >>> 16, n >>> 8, n]);
  return [
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", [...size, BIT_DEPTH, TRUE_COLOUR, 0, 0, 0]),
    chunk("IDAT", new Uint8Array(await new Response(deflated).arrayBuffer())),
    chunk("IEND", []),
  ];
}
