import { LIMITS } from '@/server/limits';

/** A file as the procedures take it. */
export function readUpload(file: File): Promise<{ name: string; base64: string }> {
  return new Promise((resolve, reject) => {
    if (file.size > LIMITS.decisionFileBytes)
      throw new Error(`${file.name} is larger than ${LIMITS.decisionFileBytes / 1e6} MB.`);
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, base64: (reader.result as string).replace(/^data:[^,]*,?/, '') });
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}
