/** Written for each build by `compiler/build/site-module.ts`. */
declare module "#site" {
  const built: import("../../runtime/site/served-site.ts").BuiltSite;
  export default built;
}
