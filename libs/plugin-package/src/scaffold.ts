const DRIVER = `// The config and the channels are declared under "labwatch" in package.json.
// This one imitates a heater. Replace its three functions with calls to your device.
export function connect({ config }) {
  let power = 0;
  return {
    // Called every poll interval. To report a fault, throw an error that says what to do.
    async read() {
      return { temperature: config.ambient + power / 2, power };
    },
    // Gets only values within the channel's min and max.
    async write(channel, value) {
      if (channel === 'power') power = value;
    },
    // Called once for each connection, also after a fault.
    async close() {},
  };
}
`;

/** The files of a new package, by name. */
export function scaffold(id: string): Record<string, string> {
  const driver = {
    id,
    name: id,
    vendor: 'My lab',
    description: 'An imitation of a heater.',
    main: 'driver.js',
    config: {
      type: 'object',
      properties: {
        ambient: { type: 'number', title: 'Ambient temperature (°C)', minimum: 0, maximum: 50, default: 20 },
      },
    },
    channels: [
      { id: 'temperature', name: 'Temperature', direction: 'input', unit: '°C', min: 0, max: 100 },
      { id: 'power', name: 'Power', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 0 },
    ],
  };
  const manifest = {
    name: `labwatch-plugin-${id}`,
    version: '0.1.0',
    private: true,
    type: 'module',
    scripts: { test: 'labwatch plugin check' },
    labwatch: { drivers: [driver] },
  };
  return {
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
    'driver.js': DRIVER,
    '.npmignore': '*.tgz\n.env*\n',
    // `"bundleDependencies": true` would not last: the first `npm install NAME` turns it into an empty list.
    '.npmrc': 'save-bundle=true\n',
  };
}
