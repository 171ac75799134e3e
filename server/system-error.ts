/** The `code` of an error from the operating system or from PostgreSQL, such as `ENOENT`. */
export function getErrorCode(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null || !('code' in error)) return undefined;
  return typeof error.code === 'string' ? error.code : undefined;
}

export function getErrorMessage(error: unknown): string {
  return error instanceof Error
    ? error.message || (getErrorCode(error) ?? error.name)
    : String(error);
}
