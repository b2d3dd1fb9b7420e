/** Five tables with all that a diagram has to show. */
export const TENANTS = `ctsVersion@ 2
Priority? low, normal, high
User> Id:uuid, Email!^
User.schema@ auth
User.external@ true
Org> Id%, Slug!^, Name!, Owner~User!
Org.description@ A company that pays for the service.
Project> Id%, {Org!, Name!, Budget$, ArchivedAt:timestamptz
Project.unique@ OrgId, Name where ArchivedAt is null
Task> Id%, {Org!, ProjectId%!, Title!, ~Priority!=normal, Assignee~User, Parent~Task
Task.Title.description@ One line that says what to do.
Task.foreignKey@ OrgId, ProjectId references Project(OrgId, Id) on delete cascade
Audit> -, At:timestamptz!=now, Actor~User, Details:json
`;
