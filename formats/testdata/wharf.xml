<?xml version="1.0" encoding="utf-8"?>
<APIBusinessObjects xmlns="http://xmlns.oracle.com/Primavera/P6Professional/V20.12/API/BusinessObjects" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
 <Currency><Id>NZD</Id><Name>New Zealand dollar</Name><ObjectId>1</ObjectId></Currency>
 <Calendar><HoursPerDay>8</HoursPerDay><IsDefault>1</IsDefault><Name>Site</Name><ObjectId>1</ObjectId><Type>Global</Type>
  <StandardWorkWeek>
   <StandardWorkHours><DayOfWeek>Sunday</DayOfWeek><WorkTime xsi:nil="true"/></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Monday</DayOfWeek><WorkTime><Start>07:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Tuesday</DayOfWeek><WorkTime><Start>07:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Wednesday</DayOfWeek><WorkTime><Start>07:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Thursday</DayOfWeek><WorkTime><Start>07:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Friday</DayOfWeek><WorkTime><Start>07:00:00</Start><Finish>15:59:00</Finish></WorkTime></StandardWorkHours>
   <StandardWorkHours><DayOfWeek>Saturday</DayOfWeek><WorkTime xsi:nil="true"/></StandardWorkHours>
  </StandardWorkWeek>
  <HolidayOrExceptions><HolidayOrException><Date>2027-03-08T00:00:00</Date><WorkTime xsi:nil="true"/></HolidayOrException></HolidayOrExceptions>
 </Calendar>
 <Resource><Id>RIG</Id><Name>Piling rig</Name><ObjectId>7</ObjectId><ResourceType>Nonlabor</ResourceType></Resource><ResourceRate><MaxUnitsPerTime>1</MaxUnitsPerTime><ResourceObjectId>7</ResourceObjectId></ResourceRate>
 <Project>
  <ActivityDefaultCalendarObjectId>1</ActivityDefaultCalendarObjectId><DataDate>2027-03-01T07:00:00</DataDate><Id>WHARF</Id><Name>Quai côté est</Name>
  <ObjectId>2</ObjectId><PlannedStartDate>2027-03-01T07:00:00</PlannedStartDate>
  <Activity><CalendarObjectId>1</CalendarObjectId><FinishDate>2027-03-09T16:00:00</FinishDate><Id>W10</Id><Name>Drive piles</Name><ObjectId>11</ObjectId>
   <PlannedDuration>54</PlannedDuration><RemainingDuration>54</RemainingDuration><StartDate>2027-03-01T07:00:00</StartDate><Status>Not Started</Status><Type>Task Dependent</Type></Activity>
  <Activity><CalendarObjectId>1</CalendarObjectId><FinishDate>2027-03-12T16:00:00</FinishDate><Id>W20</Id><Name>Cap piles</Name><ObjectId>12</ObjectId>
   <PlannedDuration>45</PlannedDuration><RemainingDuration>45</RemainingDuration><StartDate>2027-03-05T07:00:00</StartDate><Status>Not Started</Status><Type>Task Dependent</Type></Activity>
  <Activity><CalendarObjectId>1</CalendarObjectId><FinishDate>2027-03-24T16:00:00</FinishDate><Id>W30</Id><Name>Lay deck</Name><ObjectId>13</ObjectId>
   <PlannedDuration>27</PlannedDuration><PrimaryConstraintDate>2027-03-22T07:00:00</PrimaryConstraintDate><PrimaryConstraintType>Start On or After</PrimaryConstraintType>
   <RemainingDuration>27</RemainingDuration><StartDate>2027-03-22T07:00:00</StartDate><Status>Not Started</Status><Type>Task Dependent</Type></Activity>
  <Activity><CalendarObjectId>1</CalendarObjectId><FinishDate>2027-03-24T16:00:00</FinishDate><Id>W40</Id><Name>Open</Name><ObjectId>14</ObjectId>
   <PlannedDuration>0</PlannedDuration><StartDate>2027-03-24T16:00:00</StartDate><Status>Not Started</Status><Type>Finish Milestone</Type></Activity>
  <ResourceAssignment><ActivityObjectId>11</ActivityObjectId><ObjectId>21</ObjectId><PlannedCost>8100</PlannedCost><PlannedUnits>54</PlannedUnits><ResourceObjectId>7</ResourceObjectId></ResourceAssignment>
  <ActivityExpense><ActivityObjectId>11</ActivityObjectId><ExpenseItem>Piles</ExpenseItem><ObjectId>31</ObjectId><PlannedCost>20000.5</PlannedCost></ActivityExpense>
  <ActivityExpense><ActivityObjectId>13</ActivityObjectId><ExpenseItem>Planks</ExpenseItem><ObjectId>32</ObjectId><PlannedCost>9000</PlannedCost></ActivityExpense>
  <Relationship><Lag>36</Lag><ObjectId>41</ObjectId><PredecessorActivityObjectId>11</PredecessorActivityObjectId><SuccessorActivityObjectId>12</SuccessorActivityObjectId><Type>Start to Start</Type></Relationship>
  <Relationship><Lag>0</Lag><ObjectId>42</ObjectId><PredecessorActivityObjectId>12</PredecessorActivityObjectId><SuccessorActivityObjectId>13</SuccessorActivityObjectId><Type>Finish to Start</Type></Relationship>
  <Relationship><Lag>0</Lag><ObjectId>43</ObjectId><PredecessorActivityObjectId>13</PredecessorActivityObjectId><SuccessorActivityObjectId>14</SuccessorActivityObjectId><Type>Finish to Finish</Type></Relationship>
 </Project>
 <BaselineProject><Id>WHARF - B1</Id><ObjectId>3</ObjectId><OriginalProjectObjectId>2</OriginalProjectObjectId>
  <Activity><Id>W10</Id><Name>Drive piles</Name><ObjectId>91</ObjectId><PlannedDuration>900</PlannedDuration></Activity>
 </BaselineProject>
</APIBusinessObjects>
