// Usage: node duckdb.mjs THREADS FILE. Prints the answer type of measure.go.
import { DuckDBInstance } from "@duckdb/node-api";

const [threads, file] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(":memory:", { threads })).connect();

// DECIMAL(18) is the fastest type of DuckDB's that holds these values exactly.
const scales = { BilledCost: 11, EffectiveCost: 11, ListCost: 11, ContractedCost: 11, ConsumedQuantity: 15 };
const types = Object.entries(scales).map(([name, scale]) => `'${name}': 'DECIMAL(18,${scale})'`);
const sums = Object.keys(scales).map((name) => `sum(${name})::VARCHAR`);

const start = performance.now();
const result = await connection.runAndReadAll(
  `SELECT ServiceName, BillingCurrency, count(*), ${sums}
   FROM read_csv($file, header = true, delim = ',', quote = '"', escape = '"', nullstr = 'NULL', types = {${types}})
   GROUP BY ALL ORDER BY 1, 2`,
  { file },
);
const seconds = (performance.now() - start) / 1000;

const groups = result
  .getRows()
  .map(([service, currency, rows, ...sums]) => ({ service, currency, rows: Number(rows), sums }));
console.log(JSON.stringify({ seconds, groups }));
