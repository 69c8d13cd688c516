/** What the browser runs in each page: it loads the page again once the site is newer. */
export const RELOAD_SCRIPT = `(() => {
  const { posted } = document.currentScript.dataset;
  let version = Number(document.currentScript.dataset.version);
  const channel = new BroadcastChannel("atpc");
  let latest;

  function catchUp(announced) {
    if (!(Number(announced) > version)) return;
    // Other tabs announce it again, and a reload on top of one under way can crash Chromium's tab.
    version = Number(announced);
    // To reload the answer to a form would send the form again.
    if (posted === undefined) location.reload();
    else location.replace(location.origin + location.pathname + location.search);
  }

  channel.addEventListener("message", ({ data }) => (data ? catchUp(data) : latest && channel.postMessage(latest)));
  channel.postMessage("");

  // A browser opens only six connections to a server, so one tab or frame listens for all.
  navigator.locks.request("atpc", () => {
    new EventSource("/.atpc/events").addEventListener("message", ({ data }) => {
      channel.postMessage((latest = data));
      catchUp(data);
    });
    return new Promise(() => {});
  });
})();
`;
