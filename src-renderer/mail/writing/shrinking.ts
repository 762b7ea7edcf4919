// Smaller copies of a picture, made in the page.

const LONG_SIDES_PX = [320, 640, 1280];
const JPEG_QUALITY = 0.6;
/** A copy that saves less is not worth the loss. */
const LARGEST_SHARE = 0.7;

export interface Shrunk {
  longSidePx: number;
  file: File;
}

async function copyOf(picture: ImageBitmap, longSidePx: number, name: string): Promise<Shrunk> {
  const scale = longSidePx / Math.max(picture.width, picture.height);
  const scaled = (px: number): number => Math.max(1, Math.round(px * scale));
  const [width, height] = [scaled(picture.width), scaled(picture.height)];
  const canvas = new OffscreenCanvas(width, height);
  const pen = canvas.getContext('2d')!;
  // JPEG would turn what is transparent black.
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, width, height);
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(picture, 0, 0, width, height);
  const blob = await canvas.convertToBlob({ type: 'image/jpeg', quality: JPEG_QUALITY });
  return { longSidePx, file: new File([blob], `${name.replace(/\.[^.]*$/, '')}.jpg`, { type: blob.type }) };
}

/** The smallest first. Rejects if the browser cannot read the picture. */
export async function smallerCopies(original: Blob, name: string): Promise<Shrunk[]> {
  const picture = await createImageBitmap(original);
  const sides = new Set(LONG_SIDES_PX.map((px) => Math.min(px, Math.max(picture.width, picture.height))));
  const copies = await Promise.all([...sides].map((px) => copyOf(picture, px, name)));
  picture.close();
  return copies.filter(({ file }) => file.size < LARGEST_SHARE * original.size);
}
