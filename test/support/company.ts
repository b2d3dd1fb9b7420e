const AREAS = {
  sales: 'Customer Order Quote Contract Discount Territory Lead Campaign',
  billing: 'Invoice Payment Refund Subscription Coupon Ledger Budget Expense',
  stock: 'Product Warehouse Shipment Supplier Purchase Batch Carrier Return',
  people: 'Employee Team Payslip Leave Review Candidate Shift Training',
  support: 'Ticket Article Survey Incident Chat Queue Escalation Macro',
  projects: 'Project Task Sprint Milestone Timesheet Release Risk Document',
  fleet: 'Vehicle Driver Route Trip Depot Repair Permit Inspection',
  web: 'Site Page Form Asset Theme Redirect Visitor Experiment',
};
const PARTS = ['', 'Line', 'Note', 'Event', 'Type', 'Tag', 'Approval'];
const FIELDS = 'Name! Code^ Amount$ Quantity% DueOn:date Notes IsActive?!=true Position% Details:json Email'.split(' ');

/** The schema of a company's application with this many tables: areas of related tables, and two that many refer to. */
export function companySchema(size: number) {
  const subjects = Object.entries(AREAS).flatMap(([area, names]) =>
    names.split(' ').map((name, place, all) => ({ area, name, earlier: all.slice(0, place) })),
  );
  const tables = subjects.flatMap(({ area, name, earlier }, number) =>
    PARTS.slice(0, 4 + ((number * 5) % 4) + Number(size > 300) * 3).map((part, place) => {
      const seed = number * 7 + place * 3;
      const own = FIELDS.filter((_, index) => (seed + index * index) % 5 < 2 + (seed % 2));
      const near = earlier.filter((_, index) => (seed + index) % 4 === 0).map((other) => `~${other}`);
      const far = number > 8 && seed % 9 === 0 ? [`~${subjects[seed % 8].name}`] : [];
      const links =
        part === ''
          ? ['{Company!', ...near, ...far, ...(number % 3 === 0 ? ['~Status!'] : [])]
          : [`{${name}!`, ...(part === 'Line' ? near.slice(0, 1) : part === 'Note' ? ['Author~User'] : [])];
      return `${name}${part}> ${['Id%', ...links, ...own].join(', ')}\n${name}${part}.schema@ ${area}`;
    }),
  );
  return [
    'ctsVersion@ 2',
    'Status? draft, active, closed',
    'Company> Id%, Name!, Slug!^',
    'User> Id%, {Company!, Email!^, Name',
    ...tables.slice(0, size - 2),
    '',
  ].join('\n');
}
