// node prisma-validate.cjs <the package's folder> <schema>
const [folder, schema] = process.argv.slice(2);
const prismaSchema = [['schema.prisma', require('node:fs').readFileSync(schema, 'utf8')]];
require(folder).validate(JSON.stringify({ prismaSchema, noColor: true }));
