/**
 * Hyperdrive answers a read from its cache, whatever was written since, unless the read uses a function that is not
 * immutable. Its documentation says not to rely on a comment for that. PostgreSQL drops a WITH query that nothing uses.
 */
export function uncached(sql: string): string {
  const clock = "WITH _now AS (SELECT NOW())";
  return /^[\s(]*SELECT\b/.test(sql) ? `${clock} ${sql}` : sql.replace(/^WITH (?!RECURSIVE)/, `${clock}, `);
}
