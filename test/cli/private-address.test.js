import { expect, test } from "vitest";
import { isPrivateAddress } from "../../src/cli/url/private-address.ts";

const isPrivate = (host) => isPrivateAddress(new URL(`http://${host}/`).hostname);

test.for([
  "localhost:3000",
  "app.localhost",
  "127.1",
  "0.0.0.0",
  "[::1]",
  "10.0.3.7",
  "172.31.255.1",
  "192.168.1.20",
  "100.64.0.1",
  "169.254.7.7",
  "[fd12::1]",
  "[fe80::1]",
  "[::ffff:10.0.0.1]",
  "web:8080",
  "shop.local",
  "ip-10-0-0-1.ec2.internal",
])("%s is private", (host) => expect(isPrivate(host)).toBe(true));

test.for([
  "example.com",
  "localhost.example.com",
  "local.example",
  "172.32.0.1",
  "192.0.2.1",
  "[2001:db8::1]",
])("%s is public", (host) => expect(isPrivate(host)).toBe(false));
