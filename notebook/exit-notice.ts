/**
 * A kernel cannot exit in the usual way: that stops its threads, and DuckDB aborts if one of them has a call under way.
 * So it writes its exit code to standard error, and kills itself.
 */
export const exitNotice = (code: number): string => `[the kernel exits with ${code}]\n`

export const EXIT_NOTICE = /\[the kernel exits with (-?\d+)\]\n/
