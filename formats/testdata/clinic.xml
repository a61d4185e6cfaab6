<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Project xmlns="http://schemas.microsoft.com/project">
 <Title>Clínica annex</Title><StartDate>2027-03-15T08:00:00</StartDate><CurrencyCode>GBP</CurrencyCode>
 <CalendarUID>1</CalendarUID><MinutesPerDay>450</MinutesPerDay>
 <Calendars><Calendar><UID>1</UID><Name>Standard</Name><IsBaseCalendar>1</IsBaseCalendar>
  <WeekDays>
   <WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
   <WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
   <WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
   <WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
   <WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
   <WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
   <WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
  </WeekDays>
  <Exceptions>
   <Exception><TimePeriod><FromDate>2027-03-26T00:00:00</FromDate><ToDate>2027-03-29T23:59:00</ToDate></TimePeriod><Occurrences>4</Occurrences><Name>Easter</Name><Type>1</Type><DayWorking>0</DayWorking></Exception>
  </Exceptions>
 </Calendar></Calendars>
 <Tasks>
  <Task><UID>11</UID><ID>1</ID><Name>Permit</Name><OutlineLevel>1</OutlineLevel><Duration>PT15H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>50000</Cost><PercentComplete>50</PercentComplete></Task>
  <Task><UID>12</UID><ID>2</ID><Name>Shell</Name><OutlineLevel>1</OutlineLevel><Duration>PT75H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>3100000</Cost>
   <PredecessorLink><PredecessorUID>11</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
  <Task><UID>13</UID><ID>3</ID><Name>Walls</Name><OutlineLevel>2</OutlineLevel><Duration>PT45H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>2000000</Cost></Task>
  <Task><UID>14</UID><ID>4</ID><Name>Roof</Name><OutlineLevel>2</OutlineLevel><Duration>PT30H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>1000000</Cost>
   <PredecessorLink><PredecessorUID>13</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
  <Task><UID>15</UID><ID>5</ID><IsNull>1</IsNull></Task>
  <Task><UID>16</UID><ID>6</ID><Name>Canopy</Name><Active>0</Active><OutlineLevel>1</OutlineLevel><Duration>PT15H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>70000</Cost>
   <PredecessorLink><PredecessorUID>11</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
  <Task><UID>17</UID><ID>7</ID><Name>Screed cures</Name><OutlineLevel>1</OutlineLevel><Duration>PT168H0M0S</Duration><DurationFormat>8</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>0</Cost>
   <PredecessorLink><PredecessorUID>13</PredecessorUID><Type>3</Type><LinkLag>50</LinkLag><LagFormat>19</LagFormat></PredecessorLink></Task>
  <Task><UID>18</UID><ID>8</ID><Name>Fit out &amp; paint</Name><OutlineLevel>1</OutlineLevel><Duration>PT37H30M0S</Duration><DurationFormat>7</DurationFormat><Milestone>0</Milestone><Summary>0</Summary><Cost>800050</Cost><ConstraintType>4</ConstraintType><ConstraintDate>2027-03-15T08:00:00</ConstraintDate>
   <PredecessorLink><PredecessorUID>12</PredecessorUID><Type>1</Type><LinkLag>-4500</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
   <PredecessorLink><PredecessorUID>17</PredecessorUID><Type>0</Type><LinkLag>100800</LinkLag><LagFormat>8</LagFormat></PredecessorLink></Task>
  <Task><UID>19</UID><ID>9</ID><Name>Open</Name><OutlineLevel>1</OutlineLevel><Duration>PT0H0M0S</Duration><DurationFormat>7</DurationFormat><Milestone>1</Milestone><Summary>0</Summary><Cost>0</Cost>
   <PredecessorLink><PredecessorUID>18</PredecessorUID><Type>2</Type><LinkLag>27000</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
 </Tasks>
 <Resources><Resource><UID>1</UID><ID>1</ID><Name>Mason</Name><Type>1</Type><MaxUnits>2</MaxUnits></Resource></Resources>
 <Assignments><Assignment><UID>1</UID><TaskUID>13</TaskUID><ResourceUID>1</ResourceUID><Cost>450000</Cost><Work>PT90H0M0S</Work></Assignment></Assignments>
</Project>
