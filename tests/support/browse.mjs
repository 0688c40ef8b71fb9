// Usage: node browse.mjs < STEPS
// Drives headless Chromium through a JSON list of steps, and prints a JSON list of what the "read" steps saw.
// A script error, a dialog, or a request that leaves the page's own server fails the run.
import { readFileSync } from "node:fs";
import puppeteer from "puppeteer-core";

const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  // The sandbox does not start as root. Chromium gets no network but loopback.
  args: [
    ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
  defaultViewport: { width: 1280, height: 800 },
  timeout: 120000,
});
const [page] = await browser.pages();
const problems = [];
const seen = [];
page.setDefaultTimeout(120000);
page.on("pageerror", (error) => problems.push(String(error)));
page.on("console", (message) => /Content Security/.test(message.text()) && problems.push(message.text()));
page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|file:|data:)/.test(request.url()) || problems.push(request.url()));

const leading = (action) => Promise.all([page.waitForNavigation(), action()]);
const steps = {
  open: (url) => page.goto(url),
  click: (selector) => page.click(selector),
  follow: (selector) => leading(() => page.click(selector)),
  // A point on the map has no area that `follow` could aim at.
  aim: async (selector) => {
    const { x, y } = await page.$eval(selector, (node) => {
      node.scrollIntoView({ block: "center" });
      return node.getBoundingClientRect().toJSON();
    });
    await leading(() => page.mouse.click(x, y));
  },
  fill: (selector, text) => page.$eval(selector, (field, value) => (field.value = value), text),
  search: async (text) => {
    await steps.fill("header input", text);
    await page.focus("header input");
    await leading(() => page.keyboard.press("Enter"));
  },
  read: async (selector, attribute) => {
    const look = (nodes, name) => nodes.map((node) => (name ? node.getAttribute(name) : (node.innerText ?? node.textContent)));
    seen.push(await page.$$eval(selector, look, attribute));
  },
  shoot: (path) => page.screenshot({ path }),
};

try {
  for (const [name, ...values] of JSON.parse(readFileSync(0, "utf8"))) await steps[name](...values);
} finally {
  await browser.close();
}
if (problems.length) throw new Error(problems.join("\n"));
process.stdout.write(JSON.stringify(seen));
